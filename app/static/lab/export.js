/** The Export menu. */

import { ROOT } from "../core/api.js";
import { all } from "../core/dom.js";
import { savePicture } from "../plot/picture.js";

/** @typedef {{ figureAt(width: number, height: number): Figure | null | undefined }} Exportable */

/** @param {import("./lab.js").Lab} lab @param {Record<string, Exportable>} plots by their names */
export function mountExport({ store, client }, plots) {
  store.watch(["snapshot"], ({ snapshot }) => {
    for (const link of all("[data-export]")) {
      link.setAttribute("href", `${ROOT}${client.path}/${link.dataset.export}`);
    }
    for (const row of all("[data-many-columns]")) row.hidden = snapshot.state.columns.length <= 2;
  });

  for (const button of all("[data-picture]")) {
    button.addEventListener("click", () => {
      const { picture: name = "", format } = button.dataset;
      const { look } = store.state;
      const figure = plots[name].figureAt(900, name === "plot" || name === "trails" ? 600 : 400);
      if (figure) savePicture(figure, format === "svg" ? "svg" : "png", `lloydlab-${name}`, look);
    });
  }
}
