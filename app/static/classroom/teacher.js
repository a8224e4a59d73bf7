/** The teacher's side of a live class. */

/** @param {import("../lab/lab.js").Lab} lab @param {import("../plot/scatter.js").ScatterPlot} _plot */
export function goLive(lab, _plot) {
  lab.say("Live classes are not available yet.", true);
}
