/** The curse of dimensionality, measured on generated blobs. */

import { fill, h } from "../../core/dom.js";
import { count, fixed } from "../../core/format.js";
import { card, chartBox, table } from "../study/parts.js";
import { minimaFigure, SERIES, shareFigure } from "./dimensions.js";
import { experimentSentence, share } from "./words.js";

/** @import { Experiment, Measurement } from "../study/answers.js" */

/** The experiment's size is fixed, so up to this many restarts take a few seconds at most. */
const FEW = 300;

/**
 * @param {import("../../lab/lab.js").Lab} lab
 * @param {() => number} restarts
 * @returns {import("../study/bench.js").View}
 */
export function dimensionsView({ store, menus }, restarts) {
  const shares = chartBox("share-best", "The share of restarts that find the best, by columns");
  const minima = chartBox("minima-count", "The number of distinct minima, by columns");
  const [shareTable, minimaTable] = [h("div"), h("div")];
  const design = h("p", { class: "hint" });

  /** @param {Experiment} answer @param {(at: Measurement) => string} worded */
  const tableOf = (answer, worded) =>
    table(
      ["Columns", ...answer.noise.map(({ columns }) => columns)],
      SERIES.map(({ field }) =>
        h(
          "tr",
          {},
          h("th", { scope: "row" }, field === "noise" ? "Noise" : "Separating"),
          answer[field].map((at) => h("td", {}, worded(at))),
        ),
      ),
    );

  return {
    element: h(
      "div",
      { class: "dimensions-view" },
      card("How often restarts find the best known minimum", null, shares.box, shareTable),
      card("How many distinct minima they end in", null, minima.box, minimaTable),
      design,
    ),
    job: ({ settings: { init } }) => ({
      path: "/api/experiments/dimensions",
      body: { restarts: restarts(), init },
      basis: [],
      small: restarts() <= (init === "bradley-fayyad" ? FEW / 10 : FEW),
      label: `Running ${count(restarts(), "restart")} for each number of columns`,
    }),
    sentence: experimentSentence,
    show(/** @type {Experiment} */ answer) {
      fill(
        shareTable,
        tableOf(answer, (at) => share(at.share_best)),
      );
      fill(
        minimaTable,
        tableOf(answer, (at) => fixed(at.minima, 0)),
      );
      design.textContent =
        `This experiment makes its own data: ${answer.points} points in ${answer.blobs} blobs, ` +
        `clustered by k-means with K = ${answer.blobs}. Of the settings above it uses only the ` +
        `start (${menus.starts[answer.init].title}). The best known minimum is the lowest of the ` +
        "restarts and a run from the true centres. Run again makes new data.";
    },
    draw(answer) {
      shares.chart.show(() => shareFigure(answer, store.state.look));
      minima.chart.show(() => minimaFigure(answer, store.state.look));
    },
  };
}
