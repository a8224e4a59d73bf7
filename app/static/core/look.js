/** Light and dark, and the CSS colours and sizes as the plots need them. */

import { h } from "./dom.js";
import { recall, remember } from "./preferences.js";

const USUAL_TYPE_SIZE = 16;
const DARK = "(prefers-color-scheme: dark)";

/** @returns {Look} */
function readLook() {
  const probe = document.body.appendChild(h("span", { hidden: true }));
  const colour = (/** @type {string} */ name) => {
    probe.style.color = `var(--${name})`;
    return getComputedStyle(probe).color;
  };
  const look = {
    ink: colour("ink"),
    muted: colour("muted"),
    line: colour("line"),
    faint: colour("faint"),
    card: colour("card"),
    accent: colour("accent-ink"),
    font: getComputedStyle(probe).fontFamily,
    scale: parseFloat(getComputedStyle(document.documentElement).fontSize) / USUAL_TYPE_SIZE,
  };
  probe.remove();
  return look;
}

/**
 * Apply the theme that a link or the user chose, and report each later change of look.
 * @param {(look: Look) => void} onChange
 * @returns {Look} the look now
 */
export function watchLook(onChange) {
  const root = document.documentElement;
  const chosen = new URLSearchParams(location.search).get("theme") ?? recall("theme");
  if (chosen === "light" || chosen === "dark") root.dataset.theme = chosen;

  let look = readLook();
  const check = () => {
    const now = readLook();
    if (JSON.stringify(now) === JSON.stringify(look)) return;
    look = now;
    onChange(look);
  };
  new MutationObserver(check).observe(root, { attributes: true });
  matchMedia(DARK).addEventListener("change", check);
  addEventListener("resize", check);
  return look;
}

export function isDark() {
  const { theme } = document.documentElement.dataset;
  return theme ? theme === "dark" : matchMedia(DARK).matches;
}

/** Go to the other theme. On the system's own theme, the page follows the system again. */
export function switchTheme() {
  const root = document.documentElement;
  const dark = !isDark();
  if (dark === matchMedia(DARK).matches) delete root.dataset.theme;
  else root.dataset.theme = dark ? "dark" : "light";
  remember("theme", root.dataset.theme ?? null);
}
