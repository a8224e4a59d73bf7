/** Runs that one press steps together. One that ends early waits at its last frame. */

import { persist, Refusal, sleep } from "../../core/api.js";
import { Store } from "../../core/store.js";
import { SessionClient } from "../../session/client.js";
import { HALF_STEP, Playback } from "../../session/playback.js";
import { goesOn, snapshotOf } from "../../session/snapshot.js";
import { discard, scratchSession } from "./scratch.js";

/** @typedef {import("./scratch.js").Origin} Origin */
/** @typedef {{ client: SessionClient, playback: Playback }} Run */

/**
 * A run as it is on screen, or why there is none.
 * @typedef {{ shown?: Shown, gliding?: (Place | null)[] | null, problem?: string }} Side
 */

export class Lockstep {
  store = new Store({ sides: /** @type {Side[]} */ ([]), opening: false, playing: false });
  /** @type {Run[]} */
  #runs = [];
  /** @type {Origin[]} */
  #origins = [];
  /** @type {Promise<unknown>} */
  #tail = Promise.resolve();
  #waiting = 0;
  #plays = 0;
  #lab;

  /** @param {import("../../lab/lab.js").Lab} lab */
  constructor(lab) {
    this.#lab = lab;
  }

  /** Resolves once the presses made so far have been answered. */
  settled() {
    return this.#tail;
  }

  /** Replace the runs by new ones at their start. @param {Origin[]} origins */
  open(origins) {
    this.pause();
    this.#origins = origins;
    this.store.set({ opening: true });
    return this.#inTurn(async () => {
      if (origins !== this.#origins) return;
      const begun = await Promise.all(origins.map((origin, side) => this.#begin(origin, side)));
      const runs = begun.filter((run) => typeof run !== "string");
      const wanted = origins === this.#origins;
      for (const { client } of wanted ? this.#runs : runs) discard(client.snapshot.state.id);
      if (!wanted) return;
      this.#runs = runs;
      const sides = begun.map((run) => (typeof run === "string" ? { problem: run } : {}));
      this.store.set({ sides, opening: false });
      for (const { client, playback } of runs) playback.show(client.snapshot, false);
    });
  }

  step() {
    return this.#press(() => this.#advance("/step"));
  }

  iterate() {
    return this.#press(() => this.#advance("/iterate"));
  }

  back() {
    return this.#press(() => {
      const furthest = Math.max(...this.#clients.map(({ snapshot }) => snapshot.state.frame));
      const ahead = this.#clients.filter(({ snapshot }) => snapshot.state.frame === furthest);
      return Promise.all(ahead.map((client) => client.back()));
    });
  }

  rewind() {
    return this.#press(() => this.#rewind());
  }

  pause() {
    this.#plays += 1;
    this.store.set({ playing: false });
    for (const { playback } of this.#runs) playback.finish();
  }

  async play() {
    const mine = ++this.#plays;
    this.store.set({ playing: true });
    while (mine === this.#plays) {
      const more = await this.#inTurn(async () => {
        if (mine !== this.#plays) return false;
        const moved = await (this.#going.length ? this.#advance("/step") : this.#rewind());
        return moved.every(Boolean) && this.#going.length > 0;
      });
      if (!more) break;
      // A soft algorithm can take a hundred iterations, of which the later ones barely differ.
      const frame = Math.max(...this.#clients.map(({ snapshot }) => snapshot.state.frame));
      const speed = this.#lab.playback.speed * Math.min(8, Math.max(1, frame / 8));
      for (const { playback } of this.#runs) playback.speed = speed;
      await sleep(HALF_STEP / speed);
    }
    if (mine === this.#plays) this.store.set({ playing: false });
  }

  get #clients() {
    return this.#runs.map(({ client }) => client);
  }

  get #going() {
    return this.#clients.filter(({ snapshot }) => goesOn(snapshot.state));
  }

  /** @param {string} path */
  #advance(path) {
    const animate = this.#waiting === 1;
    return Promise.all(this.#going.map((client) => client.press({ path, animate })));
  }

  #rewind() {
    const begun = this.#clients.filter(({ snapshot }) => snapshot.state.frame > 0);
    return Promise.all(begun.map((client) => client.press({ path: "/reset" })));
  }

  /** @param {() => Promise<unknown>} work */
  #press(work) {
    this.pause();
    for (const { playback } of this.#runs) playback.speed = this.#lab.playback.speed;
    return this.#inTurn(work);
  }

  /** @template T @param {() => Promise<T>} work */
  #inTurn(work) {
    this.#waiting += 1;
    const done = this.#tail.then(work).finally(() => {
      this.#waiting -= 1;
    });
    this.#tail = done.catch(() => {});
    return done;
  }

  /** @param {Origin} origin @param {number} side @returns {Promise<Run | string>} or its refusal */
  async #begin(origin, side) {
    const { menus, store, say } = this.#lab;
    const onTrouble = (/** @type {string | null} */ trouble) => store.set({ trouble });
    const playback = new Playback((shown, gliding) => {
      if (!this.#runs.some((run) => run.playback === playback)) return;
      this.store.set({ sides: this.store.state.sides.with(side, { shown, gliding }) });
    });
    try {
      const { state, key } = await persist(() => scratchSession(origin), onTrouble);
      const snapshot = await persist(
        () => snapshotOf(state, origin.from ?? null, menus),
        onTrouble,
      );
      const client = new SessionClient(snapshot, key, menus, {
        onSnapshot: (latest, _pending, animate) => playback.show(latest, animate),
        onRefusal: (message) => say(message, true),
        onTrouble,
      });
      return { client, playback };
    } catch (error) {
      if (error instanceof Refusal) return error.message;
      throw error;
    }
  }
}
