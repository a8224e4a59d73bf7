/** From the stream's states to snapshots, without asking for what the stream has brought. */

import { snapshotOf } from "../session/snapshot.js";

export class Following {
  /** @type {Snapshot | null} */
  #snapshot = null;
  /** The points as the stream has told them. Large data are not told. @type {Points | null} */
  #points = null;
  /** @type {Space | null} */
  #space = null;
  #menus;

  /** @param {Menus} menus */
  constructor(menus) {
    this.#menus = menus;
  }

  /**
   * @param {FollowedState} event each of a connection's events, in order
   * @returns {Promise<Snapshot>}
   */
  async take({ space, points, ...state }) {
    if (space) {
      this.#space = space;
      this.#points = points ? extended(this.#points, points, state.columns.length) : null;
    }
    const last = this.#snapshot;
    if (last && last.state.revision >= state.revision) return last;
    const next = await snapshotOf(state, this.#known(state), this.#menus);
    // A connection that was given up may have been overtaken meanwhile.
    if (this.#snapshot && this.#snapshot.state.revision > next.state.revision)
      return this.#snapshot;
    this.#snapshot = next;
    return next;
  }

  /** The last snapshot with the stream's points, so that they are not fetched. @param {State} state */
  #known(state) {
    const [last, points, space] = [this.#snapshot, this.#points, this.#space];
    if (!points || !space) return last;
    return {
      ...(last ?? { history: [], labels: null, changed: new Uint32Array(), memberships: null }),
      state: { ...state, run_id: last?.state.run_id ?? "", frame: last?.state.frame ?? 0 },
      points,
      // The same space must stay the same object, which its lenses are kept by.
      space: last?.state.space_id === state.space_id ? last.space : space,
    };
  }
}

/**
 * @param {Points | null} held @param {NonNullable<FollowedState["points"]>} news @param {number} d
 * @returns {Points}
 */
function extended(held, { first, points, names }, d) {
  const n = first + points.length;
  const values = new Float64Array(n * d);
  values.set(held?.values.subarray(0, first * d) ?? []);
  values.set(points.flat(), first * d);
  return { n, d, values, names: [...(held?.names?.slice(0, first) ?? []), ...names] };
}
