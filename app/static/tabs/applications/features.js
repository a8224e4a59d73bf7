/** Features for a classifier: the raw columns beside the distances to K centroids. */

import { fill, h, setOptions } from "../../core/dom.js";
import { count, percent } from "../../core/format.js";
import { Store } from "../../core/store.js";
import { Chart } from "../../plot/chart.js";
import { accuracyFigure, digitsFigure, regionsFigure } from "./feature-figures.js";
import { asker, cardHead, chartBox, labelled, story } from "./parts.js";

/** @typedef {import("./feature-figures.js").Trials} Trials */
/** @typedef {import("./feature-figures.js").Trial} Trial */

const DATA = ["moons", "rings", "digits"];
const DIGITS_SHOWN = 32;

/**
 * @param {HTMLElement} element @param {import("../../lab/lab.js").Lab} lab
 * @returns {import("./tab.js").View}
 */
export function mountFeatures(element, lab) {
  const store = new Store({
    dataset: DATA[0],
    k: 32,
    found: /** @type {Trials | null} */ (null),
    look: lab.store.state.look,
  });
  lab.store.watch(["look"], ({ look }) => store.set({ look }));
  const known = { ...lab.menus.samples, ...lab.menus.shapes };
  const dataset = setOptions(
    h("select", { id: "features-data" }),
    DATA.map((name) => [name, known[name].title]),
  );
  dataset.addEventListener("change", () => store.set({ dataset: dataset.value }));
  const k = h("select", { id: "features-k" });
  k.addEventListener("change", () => store.set({ k: Number(k.value) }));

  const [raw, learnt] = [side("features-raw"), side("features-learnt")];
  const curve = new Chart(chartBox("features-curve", "Held-out accuracy against K"));
  const told = story("features-story");
  const [method, source] = [h("p", { class: "hint" }), h("p", { class: "hint" })];
  fill(
    element,
    h(
      "div",
      { class: "bar" },
      h("div", { class: "choices" }, labelled("Data", dataset), labelled("K", k)),
    ),
    h(
      "div",
      { class: "cards" },
      raw.element,
      learnt.element,
      h(
        "div",
        { class: "card" },
        cardHead(h("h2", {}, "Held-out accuracy against K")),
        h("div", { class: "card-body" }, curve.element),
      ),
      h("div", { class: "card verdict" }, told.element, method, source),
    ),
  );

  const ask = asker(element, lab);
  store.watch(["dataset"], async (wanted) => {
    told.tell({ heading: "Fitting…", text: "One classifier for each K." });
    /** @type {Trials | null} */
    const found = await ask(`/api/applications/features?dataset=${wanted.dataset}`);
    if (!found) return;
    const ks = found.trials.map(({ centroids }) => centroids.length);
    const nearest = ks.findLast((one) => one <= store.state.k) ?? ks[0];
    setOptions(
      k,
      ks.map((one) => [`${one}`, `${one}`]),
      `${nearest}`,
    );
    store.set({ found, k: nearest });
  });
  store.watch(["found", "look"], ({ found, look }) => {
    if (!found) return;
    const columns = found.grid ? "x and y" : `${found.points[0].length} pixels`;
    raw.show(`Raw features: ${columns}`, found, found.raw, look);
    const [fitted, held] = [found.training, found.points.length].map((n) => count(n, "point"));
    method.textContent = `Centroids, scaling and classifier are fitted on ${fitted}, and scored on ${held} held out.`;
    source.textContent = found.source;
  });
  store.watch(["found", "k", "look"], ({ found, k: chosen, look }) => {
    const trial = found?.trials.find(({ centroids }) => centroids.length === chosen);
    if (!found || !trial) return;
    learnt.show(`Distances to ${chosen} centroids`, found, trial, look);
    curve.show(() => accuracyFigure(found, trial, look));
    told.tell(verdict(found, trial));
  });
  return {};
}

/** The card of one classifier. @param {string} id */
function side(id) {
  const [title, score, key] = [h("h2", {}, "Fitting…"), h("b"), h("p", { class: "hint" })];
  const chart = new Chart(chartBox(id, "No classifier yet"));
  const body = h("div", { class: "card-body" }, chart.element);
  return {
    element: h("div", { class: "card" }, cardHead(title, score), body, key),
    /** @param {string} name @param {Trials} found @param {Trial} trial @param {Look} look */
    show(name, found, trial, look) {
      const { grid, points } = found;
      const learnt = trial.centroids.length > 0;
      title.textContent = name;
      score.textContent = `${percent(trial.accuracy, 1)} right`;
      const regions = learnt
        ? "Open circles are the centroids."
        : "Tints are the classes predicted. Crosses are mistakes.";
      const digits = learnt
        ? "The centroids, drawn as digits."
        : "Some held-out digits. With 64 columns there are no regions to draw.";
      key.textContent = grid ? regions : digits;
      chart.element.ariaLabel = `${name}. ${key.textContent}`;
      const images = learnt ? trial.centroids : points.slice(0, DIGITS_SHOWN);
      chart.show((width, height) =>
        grid ? regionsFigure(found, grid, trial, look) : digitsFigure(images, look, width / height),
      );
    },
  };
}

/** @param {Trials} found @param {Trial} trial */
function verdict({ raw }, { accuracy, wrong, centroids }) {
  const [before, after] = [raw.accuracy, accuracy].map((share) => percent(share, 1));
  const heading = `${after} with K = ${centroids.length}, against ${before} on the raw features.`;
  const mistakes = `That is ${count(wrong.length, "mistake")} in place of ${raw.wrong.length}.`;
  return { heading, text: accuracy > raw.accuracy ? mistakes : `${mistakes} Try a larger K.` };
}
