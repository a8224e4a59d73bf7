/** An edit laid over the points on screen, so that it shows before the server has answered. */

import { UNLABELLED } from "../core/palette.js";

/**
 * @param {Marked} marked
 * @param {Edit} edit whose rows count as in `marked`
 * @returns {Marked}
 */
export function withEdit(marked, { add = [], remove = [], move = [], clear = false }) {
  const { n, d, names } = marked.points;
  let { values } = marked.points;
  if (move.length) {
    values = values.slice();
    for (const { row, to } of move) values.set(to, row * d);
  }
  const runs = clear ? [] : keptRuns(n, remove);
  const kept = runs.reduce((total, [first, stop]) => total + stop - first, 0);
  const size = kept + add.length;

  /**
   * @template {Float64Array | Float32Array | Uint16Array} A
   * @param {A} from @param {A} to @param {number} width
   */
  const copy = (from, to, width) => {
    let row = 0;
    for (const [first, stop] of runs) {
      to.set(from.subarray(first * width, stop * width), row * width);
      row += stop - first;
    }
    return to;
  };

  const points = {
    n: size,
    d,
    values: copy(values, new Float64Array(size * d), d),
    names: names && [...runs.flatMap((run) => names.slice(...run)), ...add.map(() => "New point")],
  };
  points.values.set(add.flat(), kept * d);
  const k = (marked.memberships?.length ?? 0) / Math.max(1, n);
  return {
    points,
    labels: marked.labels && copy(marked.labels, new Uint16Array(size).fill(UNLABELLED), 1),
    changed: kept === n ? marked.changed : new Uint32Array(),
    memberships: marked.memberships && copy(marked.memberships, new Float32Array(size * k), k),
  };
}

/** The stretches of rows between those removed. @param {number} n @param {number[]} remove */
function keptRuns(n, remove) {
  /** @type {XY[]} */
  const runs = [];
  let first = 0;
  for (const row of [...new Set(remove), n].sort((a, b) => a - b)) {
    if (row > first) runs.push([first, row]);
    first = row + 1;
  }
  return runs;
}

/** One row's values. @param {Points} points @param {number} row @returns {Place} */
export function placeOf({ values, d }, row) {
  return [...values.subarray(row * d, (row + 1) * d)];
}
