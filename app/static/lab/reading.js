/** Fetching something for a view, such that a late answer is never drawn. */

import { ask, Refusal } from "../core/api.js";
import { fill, h } from "../core/dom.js";

/** @type {WeakMap<HTMLElement, object>} */
const latest = new WeakMap();

/**
 * Fill `element` from the answer at `path`, or with `otherwise` when there is no path.
 * @param {HTMLElement} element
 * @param {string | null} path
 * @param {string} otherwise
 * @param {(answer: any) => (Node | false)[]} render
 */
export async function fillFrom(element, path, otherwise, render) {
  const mine = {};
  latest.set(element, mine);
  const hint = (/** @type {string} */ text) => [h("p", { class: "hint" }, text)];
  let content;
  try {
    content = path === null ? hint(otherwise) : render(await ask(path));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    content = hint(error.message);
  }
  if (latest.get(element) === mine) fill(element, content);
}
