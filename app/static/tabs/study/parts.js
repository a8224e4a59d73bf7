/** The cards, fields and lists that the study tabs are made of. */

import { all, byId, h } from "../../core/dom.js";
import { patch } from "../../lab/actions.js";
import { Chart } from "../../plot/chart.js";

/** @import { Child } from "../../core/dom.js" */

/** @param {Child} title @param {Child} aside @param {Child[]} content */
export function card(title, aside, ...content) {
  const head = h("div", { class: "card-head" }, h("h2", {}, title), aside);
  return h("div", { class: "card" }, head, ...content);
}

/** A chart, and the box that gives it its size. @param {string} id @param {string} description */
export function chartBox(id, description) {
  const element = h("div", { id, class: "chart", role: "img", "aria-label": description });
  return { chart: new Chart(element), box: h("div", { class: "card-body plotted" }, element) };
}

/**
 * A field for a whole number, which is kept within its bounds.
 * @param {string} label @param {number} value @param {XY} bounds
 * @param {(value: number) => void} onChange
 */
export function countField(label, value, [min, max], onChange) {
  const input = h("input", { type: "number", inputmode: "numeric", min, max });
  const field = {
    element: h("label", { class: "control" }, h("span", {}, label), input),
    value,
    /** @param {number} wanted */
    set(wanted) {
      if (!Number.isNaN(wanted)) field.value = Math.min(max, Math.max(min, Math.round(wanted)));
      input.value = String(field.value);
    },
  };
  field.set(value);
  input.addEventListener("change", () => {
    field.set(input.valueAsNumber);
    onChange(field.value);
  });
  return field;
}

/** @param {Child[]} headings @param {HTMLElement[]} rows */
export function table(headings, rows) {
  const head = h("tr", {}, ...headings.map((heading) => h("th", { scope: "col" }, heading)));
  return h("table", {}, h("thead", {}, head), h("tbody", {}, rows));
}

/**
 * A table's row that opens something. Its first cell holds the button, for the keyboard's sake.
 * @param {string} text @param {string} name @param {Child[]} cells @param {() => void} onclick
 */
export function openingRow(text, name, cells, onclick) {
  const button = h("button", { type: "button", class: "link", "aria-label": name }, text);
  const rest = cells.map((cell) => h("td", {}, cell));
  return h("tr", { class: "opens-run", onclick }, h("th", { scope: "row" }, button), rest);
}

/** Make a long list's buttons one stop for Tab, with the arrow keys, Home and End among them.
 * @template {HTMLElement} E @param {E} list */
export function roving(list) {
  const buttons = all("button", list);
  const stopAt = (/** @type {EventTarget | null} */ stop) => {
    for (const button of buttons) button.tabIndex = button === stop ? 0 : -1;
  };
  stopAt(buttons[0]);
  list.addEventListener("focusin", ({ target }) => stopAt(target));
  list.addEventListener("keydown", (event) => {
    const at = buttons.indexOf(/** @type {HTMLElement} */ (event.target));
    const tops = buttons.slice(0, 20).map((button) => button.getBoundingClientRect().top);
    const across = tops.filter((top) => top === tops[0]).length;
    const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -across, ArrowDown: across };
    const step = { ...steps, Home: -at, End: buttons.length - 1 - at }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    buttons[at + step]?.focus();
  });
  return list;
}

/**
 * Start the session's run afresh, and go to the step-through view.
 * @param {import("../../lab/lab.js").Lab} lab
 * @param {Record<string, unknown>} fields
 * @param {string} message
 * @param {boolean} [atEnd] whether to show the run's last frame, and not its first
 */
export async function openRun(lab, fields, message, atEnd = false) {
  if (!(await patch(lab, fields))) return;
  if (atEnd) await lab.client.press({ path: "/run" });
  lab.store.set({ tab: "step" });
  lab.say(message);
  // The button that was pressed is about to be hidden.
  queueMicrotask(() => byId("iterate").focus());
}
