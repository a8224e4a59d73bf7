/** The sentence that says what just happened. */

import { fill, h } from "./dom.js";

/**
 * A live region that is rewritten is read out again, so the same words are left alone.
 * @param {HTMLElement} element
 * @param {{ heading?: string, text: string }} words
 */
export function tell(element, { heading, text }) {
  if (element.textContent === (heading ? `${heading} ${text}` : text)) return;
  if (heading) fill(element, h("strong", {}, heading), ` ${text}`);
  else element.textContent = text;
}
