/** Playing a press out in time: the assign is held for a moment, and then the centroids glide. */

const HOLD = 420;
const GLIDE = 480;

/** @typedef {(shown: Shown, gliding: (Place | null)[] | null) => void} OnShow */

/** How long an animated press takes at speed 1, in milliseconds. */
export const HALF_STEP = GLIDE + 320;

export class Playback {
  /** @type {Shown | null} */
  #end = null;
  #busy = false;
  /** Tells the timers of an earlier animation that they are no longer wanted. */
  #turn = 0;
  #onShow;
  #calm = matchMedia("(prefers-reduced-motion: reduce)");
  speed = 1;

  /** @param {OnShow} onShow `gliding` is where the centroids are while they move */
  constructor(onShow) {
    this.#onShow = onShow;
  }

  /** @param {Snapshot} snapshot @param {boolean} animate */
  show(snapshot, animate) {
    const before = this.#end;
    if (before?.snapshot === snapshot) return;
    const { state, history } = snapshot;
    const sameRun = before?.snapshot.state.run_id === state.run_id;
    const ahead = before && sameRun ? state.frame - before.frame.frame : 0;
    const updated = state.phase === "update" && (ahead === 1 || ahead === 2);
    const end = { snapshot, frame: state, whole: updated && ahead === 2 };
    this.#end = end;
    this.#turn += 1;
    this.#busy = animate && !this.#calm.matches;

    const jumped = !sameRun && state.events.some((event) => event.kind === "jump");
    if (!this.#busy || !before || !(updated || jumped)) {
      this.#rest();
    } else if (end.whole) {
      const turn = this.#turn;
      this.#onShow({ snapshot, frame: history[state.frame - 1], whole: false }, null);
      setTimeout(() => turn === this.#turn && this.#glide(before.frame, end), HOLD / this.speed);
    } else {
      this.#glide(before.frame, end);
    }
  }

  /** Whether an animation is under way. */
  get busy() {
    return this.#busy;
  }

  /** Jump to the end of the animation under way. */
  finish() {
    if (!this.#busy) return;
    this.#turn += 1;
    this.#rest();
  }

  #rest() {
    this.#busy = false;
    if (this.#end) this.#onShow(this.#end, null);
  }

  /** @param {Frame} from @param {Shown} end */
  #glide(from, end) {
    const [turn, began] = [this.#turn, performance.now()];
    const tick = () => {
      if (turn !== this.#turn) return;
      // It starts a frame in, so that the first paint already shows movement.
      const share = ((performance.now() - began + 16) * this.speed) / GLIDE;
      if (share >= 1) return this.#rest();
      this.#onShow(end, between(from.centroids, end.frame.centroids, 1 - (1 - share) ** 2));
      requestAnimationFrame(tick);
    };
    tick();
  }
}

/** @param {(Place | null)[]} from @param {(Place | null)[]} to @param {number} share */
function between(from, to, share) {
  return to.map((place, cluster) => {
    const start = from[cluster];
    return place && start ? place.map((value, i) => start[i] + (value - start[i]) * share) : place;
  });
}
