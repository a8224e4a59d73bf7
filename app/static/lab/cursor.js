/** The keyboard's way of working on the main plot: a cursor that arrows move and Enter presses. */

import { byId } from "../core/dom.js";
import { number } from "../core/format.js";
import { placeOf } from "../session/edits.js";
import { fit, grab, startGesture, zoom } from "./tools.js";

/** @type {Record<string, XY>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const STRIDE = 10;
const LONG_STRIDE = 50;

/**
 * @param {import("./lab.js").Lab} lab
 * @param {import("../plot/scatter.js").ScatterPlot} plot
 * @param {(pixel: XY | null, busy?: boolean) => void} hover
 */
export function mountCursor(lab, plot, hover) {
  const { store } = lab;
  const [holder, cursor, hint] = [byId("plot-holder"), byId("cursor"), byId("cursor-hint")];
  /** Null while the plot has no focus, or has it only because it was clicked. @type {XY | null} */
  let at = null;
  /** @type {import("../plot/pointer.js").Gesture | null} */
  let held = null;
  const visited = { centroid: -1, row: -1 };

  /** @param {XY | null} pixel @param {string} [what] is there, for those who cannot see it */
  const put = (pixel, what = "") => {
    const { view, scene } = plot;
    at = pixel && view && [clamp(pixel[0], view.width), clamp(pixel[1], view.height)];
    cursor.hidden = hint.hidden = !at;
    cursor.classList.toggle("holding", held !== null);
    hover(at, held !== null);
    if (!at || !scene) return;
    cursor.style.cssText = `left:${at[0] + plot.margin.l}px;top:${at[1] + plot.margin.t}px`;
    const coordinates = scene.lens.toView(plot.placeAt(at));
    const where = scene.lens.names.map((name, i) => `${name} ${number(coordinates[i], 3)}`);
    byId("cursor-voice").textContent = `${what} ${where.join(", ")}`.trim();
  };

  /** @param {boolean} keep */
  const letGo = (keep) => {
    if (keep) held?.end(true);
    else held?.cancel?.();
    held = null;
  };

  /** @param {XY} pixel @param {number} direction @returns {Record<string, () => void>} */
  const keys = (pixel, direction) => ({
    enter() {
      if (held) letGo(true);
      else startGesture(lab, plot, pixel, false).end(false);
      put(pixel, "Done at");
    },
    escape() {
      letGo(false);
      put(pixel);
    },
    m() {
      if (held) letGo(true);
      else if (!store.state.placing) held = grab(lab, plot, pixel, false);
      put(pixel, held ? "Picked up. Move it with the arrows and press Enter." : "Holding nothing.");
    },
    c() {
      const live = plot.scene?.centroids.flatMap((place, i) => (place ? [{ place, i }] : [])) ?? [];
      if (held || !live.length) return;
      visited.centroid = (visited.centroid + direction + live.length) % live.length;
      const { place, i } = live[visited.centroid];
      put(plot.pixelAt(place), `Centroid ${i + 1},`);
    },
    p() {
      const { points } = lab.marked();
      if (held || !points.n) return;
      visited.row = (visited.row + direction + points.n) % points.n;
      const name = points.names?.[visited.row] ?? `Point ${visited.row + 1}`;
      put(plot.pixelAt(placeOf(points, visited.row)), `${name},`);
    },
    "+": () => zoom(lab, plot, 1.5, pixel),
    "=": () => zoom(lab, plot, 1.5, pixel),
    "-": () => zoom(lab, plot, 1 / 1.5, pixel),
    0: () => fit(lab, plot),
  });

  holder.tabIndex = 0;
  holder.addEventListener("focus", () => {
    const { view } = plot;
    if (view && holder.matches(":focus-visible")) put([view.width / 2, view.height / 2]);
  });
  for (const type of ["blur", "pointerdown"]) {
    holder.addEventListener(type, () => {
      letGo(false);
      if (at) put(null);
    });
  }
  holder.addEventListener("keydown", (event) => {
    if (!at || event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    const action = keys(at, event.shiftKey ? -1 : 1)[event.key.toLowerCase()];
    if (!arrow && !action) return;
    event.preventDefault();
    if (!arrow) return action();
    const stride = event.shiftKey ? LONG_STRIDE : STRIDE;
    /** @type {XY} */
    const to = [at[0] + arrow[0] * stride, at[1] + arrow[1] * stride];
    if (store.state.tool === "pan" && !held) {
      startGesture(lab, plot, to, false).move?.(at);
      return;
    }
    put(to);
    held?.move?.(at);
  });
}

/** @param {number} value @param {number} most */
function clamp(value, most) {
  return Math.max(0, Math.min(most, value));
}
