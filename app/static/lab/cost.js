/** The card with the cost curve. */

import { byId, setOptions } from "../core/dom.js";
import { capitalised } from "../core/format.js";
import { Chart } from "../plot/chart.js";
import { curveFigure, frameAt, measuresOf } from "../plot/curve.js";
import { marginOf } from "../plot/layout.js";
import { seek } from "./actions.js";
import { watchLazily } from "./side.js";

/** @param {import("./lab.js").Lab} lab */
export function mountCost(lab) {
  const { store, menus } = lab;
  const chart = new Chart(byId("curve"));
  const menu = byId("measure", HTMLSelectElement);
  let titles = ["", ""];

  const render = () => {
    const { shown, look } = store.state;
    const { history, state } = shown.snapshot;
    const measures = measuresOf(menus.algorithms[state.settings.algorithm]);
    const measure = measures.find(({ field }) => field === menu.value) ?? measures[0];
    setOptions(
      menu,
      measures.map(({ field, name, symbol, logarithmic }) => {
        const short = logarithmic ? `logₑ ${symbol}` : symbol;
        return [field, field === measure.field ? short : `${short}, the ${name}`];
      }),
      measure.field,
    );
    const { name, symbol, logarithmic } = measure;
    byId("curve-title").textContent = logarithmic ? `Log ${name}` : capitalised(name);
    const descent = { history, shown: shown.frame.frame, colour: look.accent };
    chart.show(() => curveFigure([descent], measure, look));
    titles = [
      "Iteration (○ assign, ● update)",
      logarithmic ? `Log ${name}, logₑ ${symbol}` : capitalised(name),
    ];
  };
  watchLazily(lab, ["shown", "look"], render);
  menu.addEventListener("change", render);

  chart.element.addEventListener("pointerdown", (event) => {
    // Plotly would cover the page for a drag, and take the click with it.
    event.preventDefault();
  });
  chart.element.addEventListener("click", (event) => {
    const last = store.state.snapshot.history.length - 1;
    if (!chart.figure || last < 1) return;
    const { margin, width, xaxis } = chart.figure.layout;
    const pixel = event.clientX - chart.element.getBoundingClientRect().left - margin.l;
    const [low, high] = xaxis.range;
    const frame = frameAt(low + ((high - low) * pixel) / (width - margin.l - margin.r));
    seek(lab, Math.max(1, Math.min(last, frame)));
  });
  return {
    /** On the page the card names the axes; a picture must do so itself.
     * @param {number} width @param {number} height */
    figureAt(width, height) {
      const figure = chart.figureAt(width, height);
      if (!figure) return null;
      [figure.layout.xaxis.title.text, figure.layout.yaxis.title.text] = titles;
      figure.layout.margin = marginOf(store.state.look, 72, 16, 12, 52);
      return figure;
    },
  };
}
