/** Choosing a spot on a student's plot: by a tap, or with the arrows and Enter. */

import { byId } from "../core/dom.js";
import { number } from "../core/format.js";
import { listenToPointer } from "../plot/pointer.js";

/** @type {Record<string, XY>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {import("../plot/scatter.js").ScatterPlot} plot
 * @param {object} task
 * @param {() => boolean} task.wanted whether a spot is being asked for
 * @param {() => Place | undefined} task.origin where the keyboard begins, if not in the middle
 * @param {(pixel: XY) => void} task.choose
 * @returns {() => void} to call when the task or the plot has changed
 */
export function mountAim(plot, { wanted, origin, choose }) {
  const [holder, cursor, hint] = [byId("plot-holder"), byId("cursor"), byId("cursor-hint")];
  let byKeyboard = false;
  /** @type {XY | null} */
  let aim = null;

  listenToPointer(plot, {
    start: (pixel) => (wanted() ? { end: (dragged) => dragged || choose(pixel) } : null),
  });

  const render = () => {
    const { view, scene, margin } = plot;
    holder.classList.toggle("asking", wanted());
    cursor.hidden = hint.hidden = !(byKeyboard && wanted());
    if (cursor.hidden || !view || !scene) {
      aim = null;
      return;
    }
    const from = origin();
    const [x, y] = aim ?? (from ? plot.pixelAt(from) : [view.width / 2, view.height / 2]);
    aim = [Math.max(0, Math.min(view.width, x)), Math.max(0, Math.min(view.height, y))];
    cursor.style.cssText = `left:${aim[0] + margin.l}px;top:${aim[1] + margin.t}px`;
    const at = scene.lens.toView(plot.placeAt(aim));
    const where = scene.lens.names.map((name, i) => `${name} ${number(at[i], 3)}`).join(", ");
    if (byId("cursor-voice").textContent !== where) byId("cursor-voice").textContent = where;
  };

  for (const type of ["focus", "blur", "pointerdown"]) {
    holder.addEventListener(type, () => {
      byKeyboard = type === "focus" && holder.matches(":focus-visible");
      render();
    });
  }
  holder.addEventListener("keydown", (event) => {
    const direction = DIRECTIONS[event.key];
    const presses = event.key === "Enter" || event.key === " ";
    if (!wanted() || !(direction || presses) || event.altKey || event.metaKey) return;
    event.preventDefault();
    byKeyboard = true;
    const stride = event.shiftKey ? 50 : 10;
    if (aim && direction) aim = [aim[0] + stride * direction[0], aim[1] + stride * direction[1]];
    else if (aim && !event.repeat) choose(aim);
    render();
  });
  return render;
}
