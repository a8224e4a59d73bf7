/** The controls and cards that the three views share. */

import { ask, persist, Refusal, sleep } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { runButtons } from "../../core/run-buttons.js";
import { tell } from "../../core/sentence.js";

/** @param {string} words @param {() => unknown} onclick @param {Record<string, any>} [more] */
export function button(words, onclick, more) {
  return h("button", { type: "button", onclick, ...more }, words);
}

/** @param {string} words @param {HTMLElement} field with an id @param {HTMLElement} [holder] */
export function labelled(words, field, holder = field) {
  return h("div", { class: "control" }, h("label", { for: field.id }, words), holder);
}

/** @param {HTMLElement} heading @param {HTMLElement[]} beside */
export function cardHead(heading, ...beside) {
  return h("div", { class: "card-head" }, heading, beside);
}

/** A box for a `Chart`. @param {string} id @param {string} words what it shows */
export function chartBox(id, words) {
  return h("div", { id, class: "chart", role: "img", "aria-label": words });
}

/** The sentence on what just happened. @param {string} id */
export function story(id) {
  const element = h("p", { id, class: "told", role: "status" });
  return { element, tell: tell.bind(null, element) };
}

/**
 * A field for K, between − and +. What is typed is brought within 1 and `most`.
 * @param {string} id @param {string} noun what K counts @param {number} most
 * @param {(k: number) => void} onChange
 */
export function stepper(id, noun, most, onChange) {
  const field = h("input", { id, type: "number", inputmode: "numeric", min: 1, max: most });
  let shown = 1;
  const show = (/** @type {number} */ k) => {
    shown = k;
    field.value = String(k);
  };
  const choose = (/** @type {number} */ wanted) => {
    const before = shown;
    show(Number.isNaN(wanted) ? before : Math.max(1, Math.min(most, Math.round(wanted))));
    if (shown !== before) onChange(shown);
  };
  field.addEventListener("change", () => choose(field.valueAsNumber));
  const holder = h(
    "div",
    { class: "stepper" },
    button("−", () => choose(shown - 1), { "aria-label": `One ${noun} fewer` }),
    field,
    button("+", () => choose(shown + 1), { "aria-label": `One ${noun} more` }),
  );
  return { element: labelled("K", field, holder), show };
}

/**
 * @typedef {object} Run
 * @property {() => unknown} back
 * @property {() => unknown} step
 * @property {() => unknown} iterate
 * @property {() => unknown} rewind
 * @property {() => boolean} over
 * @property {() => number} pace the milliseconds between two iterations of Play
 */

/**
 * Back, Step, Iterate and Play. Any press ends Play.
 * @param {Run} run whose actions may answer false for a press that was not carried out
 */
export function runControls(run) {
  /** The Play under way. @type {object | null} */
  let playing = null;
  const pause = () => {
    playing = null;
    buttons.showPlaying(false);
  };
  const press = (/** @type {() => unknown} */ action) => () => {
    pause();
    action();
  };
  const playOn = async () => {
    const mine = {};
    playing = mine;
    buttons.showPlaying(true);
    let action = run.over() ? run.rewind : run.iterate;
    while (playing === mine && (await action()) !== false && !run.over()) {
      await sleep(run.pace());
      action = run.iterate;
    }
    if (playing === mine) pause();
  };
  const buttons = runButtons({
    back: press(run.back),
    step: press(run.step),
    iterate: press(run.iterate),
    play: () => (playing ? pause() : playOn()),
  });
  return {
    elements: buttons.elements,
    view: { pause },
    /** @param {number} iteration @param {boolean} atStart @param {string} next what Step does */
    show(iteration, atStart, next) {
      const over = run.over();
      buttons.show({ iteration, atStart, over, next: over ? "Step" : `Step: ${next}` });
    },
  };
}

/**
 * Asks for what a view shows. Only the latest question gets its answer; others get null.
 * @param {HTMLElement} view marked as busy meanwhile
 * @param {import("../../lab/lab.js").Lab} lab
 * @returns {(path: string) => Promise<any>}
 */
export function asker(view, { store, say }) {
  let latest = 0;
  return async (path) => {
    const mine = ++latest;
    view.ariaBusy = "true";
    const answer = await persist(
      async () => (mine === latest ? ask(path) : null),
      (trouble) => store.set({ trouble }),
    ).catch((error) => {
      if (!(error instanceof Refusal)) throw error;
      say(error.message, true);
      return null;
    });
    if (mine !== latest) return null;
    view.ariaBusy = null;
    return answer;
  };
}
