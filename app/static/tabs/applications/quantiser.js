/** Lloyd's quantiser. The server sends a whole run, and this view moves through it. */

import { fill, h, setOptions } from "../../core/dom.js";
import { apart, count, fixed, number } from "../../core/format.js";
import { Store } from "../../core/store.js";
import { Chart } from "../../plot/chart.js";
import {
  asker,
  button,
  cardHead,
  chartBox,
  labelled,
  runControls,
  stepper,
  story,
} from "./parts.js";
import { levelsFigure, snrFigure } from "./quantiser-figures.js";

/** @typedef {import("./quantiser-figures.js").QuantiserRun} QuantiserRun */

const MOST_LEVELS = 32;

/**
 * @param {HTMLElement} element @param {import("../../lab/lab.js").Lab} lab
 * @returns {import("./tab.js").View}
 */
export function mountQuantiser(element, lab) {
  const store = new Store({
    density: "gaussian",
    k: 8,
    run: /** @type {QuantiserRun | null} */ (null),
    at: 0,
    look: lab.store.state.look,
  });
  lab.store.watch(["look"], ({ look }) => store.set({ look }));
  const last = () => (store.state.run?.steps.length ?? 1) - 1;
  let loading = Promise.resolve();
  /** A press made while a run is on its way is for that run. @param {(at: number) => number} to */
  const go = (to) =>
    loading.then(() => store.set({ at: Math.max(0, Math.min(last(), to(store.state.at))) }));
  const buttons = runControls({
    back: () => go((at) => at - 1),
    step: () => go((at) => at + 1),
    // Updates are the odd steps.
    iterate: () => go((at) => at + 1 + (at % 2)),
    rewind: () => go(() => 0),
    over: () => store.state.at === last(),
    // Later iterations move less and less, and there are hundreds.
    pace: () => Math.max(20, 600 / (1 + store.state.at / 8)),
  });
  const jump = (/** @type {string} */ words, /** @type {() => number} */ to) => {
    const press = () => {
      buttons.view.pause();
      go(to);
    };
    return button(words, press, { class: "extra" });
  };

  const density = h("select", { id: "quantiser-density" });
  density.addEventListener("change", () => store.set({ density: density.value }));
  const k = stepper("quantiser-k", "level", MOST_LEVELS, (wanted) => store.set({ k: wanted }));
  k.show(store.state.k);
  const [title, summary] = [h("h2", {}, "Levels and thresholds"), h("p", { class: "hint" })];
  const levels = new Chart(chartBox("quantiser-plot", "The density, its thresholds and levels"));
  const curve = new Chart(chartBox("quantiser-curve", "Signal-to-noise ratio by iteration"));
  const table = h("table", { id: "quantiser-table" });
  const told = story("quantiser-story");
  fill(
    element,
    h(
      "div",
      { class: "bar" },
      h("div", { class: "choices" }, labelled("Signal", density), k.element),
      h(
        "div",
        { class: "presses" },
        jump("To the start", () => 0),
        buttons.elements,
        jump("To the end", last),
      ),
    ),
    h(
      "div",
      { class: "cards" },
      h(
        "div",
        { class: "card main" },
        cardHead(title, summary),
        h("div", { class: "card-body" }, levels.element),
        told.element,
      ),
      h(
        "div",
        { class: "card" },
        cardHead(h("h2", {}, "Signal-to-noise ratio (SNR)")),
        h("div", { class: "card-body" }, curve.element),
      ),
      h(
        "div",
        { class: "card" },
        cardHead(h("h2", {}, "Against evenly spaced levels")),
        table,
        h("p", { class: "hint" }, "The signal's variance is 1, so SNR = 10 log₁₀(1 / error)."),
      ),
    ),
  );

  const ask = asker(element, lab);
  store.watch(["density", "k"], (wanted) => {
    buttons.view.pause();
    const path = `/api/applications/quantiser?density=${wanted.density}&k=${wanted.k}`;
    loading = ask(path).then((/** @type {QuantiserRun | null} */ run) => {
      if (!run) return;
      /** @type {[string, string][]} */
      const options = Object.entries(run.densities).map(([name, one]) => [name, one.title]);
      setOptions(density, options, wanted.density);
      summary.textContent = run.densities[wanted.density].summary;
      store.set({ run, at: 0 });
    });
  });
  store.watch(["run", "at", "look"], ({ run, at, look }) => {
    if (!run) return;
    const step = run.steps[at];
    const next = step.phase === "assign" ? "move levels" : "move thresholds";
    buttons.show(at ? step.iteration : 0, at === 0, next);
    told.tell(narrate(run, at));
    fill(table, comparison(run, at));
    levels.show((width) => levelsFigure(run, at, look, width));
    curve.show(() => snrFigure(run, at, look));
  });
  return buttons.view;
}

/** @param {QuantiserRun} run @param {number} at */
function narrate({ steps, uniform }, at) {
  const { phase, iteration, error, snr, levels } = steps[at];
  if (at === 0) {
    const start = levels.length === 1 ? "One level at 0" : "Levels spread between −1 and 1";
    return { heading: "Start.", text: `${start}; a value takes its nearest. Press Iterate.` };
  }
  if (at === steps.length - 1) {
    const gain = fixed(snr - uniform.snr, 2);
    const verdict = gain === "0.00" ? "as good as" : `${gain} dB better than`;
    const text = `The levels have stopped, and are ${verdict} the best evenly spaced ones.`;
    return { heading: `Converged after ${count(iteration, "iteration")}.`, text };
  }
  const [before, now] = apart([steps[at - 1].error, error]);
  const fell = error < steps[at - 1].error && before !== now;
  const cost = fell ? `The error fell from ${before} to ${now}.` : `The error stayed at ${now}.`;
  const [half, what] =
    phase === "assign"
      ? ["Assign", "Each threshold moved to halfway between its two levels."]
      : ["Update", "Each level moved to the mean of the signal in its cell."];
  return { heading: `Iteration ${iteration} · ${half}.`, text: `${what} ${cost}` };
}

/** @param {QuantiserRun} run @param {number} at */
function comparison({ steps, uniform }, at) {
  /** @param {string} name @param {{ error: number, snr: number }} quantiser */
  const row = (name, { error, snr }) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, name),
      h("td", {}, number(error)),
      h("td", {}, `${fixed(snr, 2)} dB`),
    );
  const names = ["Quantiser", "Mean squared error", "SNR"];
  const heads = names.map((name) => h("th", { scope: "col" }, name));
  return [
    h("thead", {}, h("tr", {}, heads)),
    h("tbody", {}, row("Lloyd's, now", steps[at]), row("Best uniform", uniform)),
  ];
}
