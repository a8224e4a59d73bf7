/** Links can hide parts of the page (`hide=data,k`), or embed it in another (`embed=1`). */

import { parameter } from "../core/address.js";
import { all, byId } from "../core/dom.js";

/** @param {string} part */
export function isHidden(part) {
  return (parameter("hide") ?? "").split(",").includes(part);
}

/** Hide the parts that the link names, of those on the page so far. */
export function hideParts() {
  for (const element of all("[data-part]")) {
    if (isHidden(element.dataset.part ?? "")) element.classList.add("left-out");
  }
}

export function mountParts() {
  hideParts();
  document.documentElement.classList.toggle("embedded", Boolean(parameter("embed")));
  const link = byId("open-whole", HTMLAnchorElement);
  // The session's id changes when a visitor's first press copies it.
  for (const type of ["pointerenter", "focus", "click"]) {
    link.addEventListener(type, () => link.setAttribute("href", location.pathname));
  }
}
