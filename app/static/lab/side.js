/** When the views beside the main plot redraw: after it has been painted, and not during a glide. */

import { afterPaint } from "../core/dom.js";

/**
 * @param {import("./lab.js").Lab} lab
 * @param {(keyof import("./lab.js").LabState)[]} keys
 * @param {(page: import("./lab.js").LabState) => void} view
 */
export function watchLazily({ store }, keys, view) {
  let stale = false;
  const draw = afterPaint(() => {
    if (store.state.gliding || !stale) return;
    stale = false;
    view(store.state);
  });
  store.watch(keys, () => {
    stale = true;
    draw();
  });
  store.watch(["gliding"], ({ gliding }) => gliding || draw());
}
