/** In a student's own copy of the teacher's session: the link back to the class. */

import { ROOT } from "../core/api.js";
import { all, h, loadStyle } from "../core/dom.js";

/** @param {string} code */
export async function showWayBack(code) {
  await loadStyle(new URL("way-back.css", import.meta.url));
  const href = `${ROOT}/join/${encodeURIComponent(code)}`;
  all(".masthead")[0].append(h("a", { id: "way-back", class: "button", href }, "Back to class"));
}
