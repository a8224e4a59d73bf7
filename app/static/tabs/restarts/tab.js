/** The Restarts tab: the minima of the session's data, the start methods, and many columns. */

import { parameter, setParameter } from "../../core/address.js";
import { h } from "../../core/dom.js";
import { loadStyles, mountBench } from "../study/bench.js";
import { countField } from "../study/parts.js";
import { dimensionsView } from "./dimensions-view.js";
import { minimaView } from "./minima-view.js";
import { startsView } from "./starts-view.js";

const USUAL_RESTARTS = 100;

/** @param {HTMLElement} panel @param {import("../../lab/lab.js").Lab} lab */
export async function mount(panel, lab) {
  await loadStyles(new URL("restarts.css", import.meta.url));
  const field = countField("Restarts", USUAL_RESTARTS, [1, lab.limits.max_restarts], () =>
    update(),
  );
  const restarts = () => field.value;
  const choices = [
    { name: null, title: "Minima", view: minimaView(lab, restarts) },
    { name: "starts", title: "Start methods", view: startsView(lab, restarts) },
    { name: "dimensions", title: "Dimensions", view: dimensionsView(lab, restarts) },
  ];
  let chosen = choices.find(({ name }) => name === parameter("study")) ?? choices[0];

  const buttons = choices.map((choice) => {
    const onclick = () => {
      chosen = choice;
      setParameter("study", choice.name);
      mark();
      update();
    };
    return h("button", { type: "button", onclick }, choice.title);
  });
  const mark = () => {
    for (const [i, button] of buttons.entries()) button.ariaPressed = `${choices[i] === chosen}`;
  };
  mark();

  const views = h("div", { class: "chooser", role: "group", "aria-label": "View" }, buttons);
  const update = mountBench(panel, lab, {
    tab: "restarts",
    views: choices.map(({ view }) => view),
    chosen: () => chosen.view,
    controls: [views, field.element],
  });
}
