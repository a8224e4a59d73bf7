/** The traces of a scene that depend on its points, and not on where the centroids are. */

import { extent, shortened } from "../core/format.js";
import { blend, colourOf, faded, PALETTE_SIZE, shapeOf, UNLABELLED } from "../core/palette.js";
import { CLEAR, plain, traceOf } from "./layout.js";
import { project } from "./lens.js";

/** With more points than this, Plotly takes too long over a press and a canvas draws them. */
export const TRACED_UP_TO = 500;

/** How much of a cluster's strength is left while another is lit. */
export const DIMMED = 0.18;

const BINS = 40;
const HISTOGRAM_BASE = 0.25;

/** A marker's width in pixels. @param {Scene} scene */
export function markerSize({ points: { n }, look }) {
  return look.scale * (n <= 100 ? 10 : n <= TRACED_UP_TO ? 8 : n <= 2000 ? 6 : 4.5);
}

/** A marker's width, by row, when its area shows the chance of being picked. @param {Scene} scene */
export function sizer(scene) {
  const { chances, look } = scene;
  const size = markerSize(scene);
  const [least, most] = chances ? extent(chances) : [0, 0];
  return (/** @type {number} */ row) =>
    chances && most > least
      ? Math.max(2 * look.scale, 2.6 * size * Math.sqrt((chances[row] ?? 0) / most))
      : size;
}

/** A point's fill, or null if it is in no cluster. @param {Scene} scene @param {number} row */
export function fillOf({ labels, memberships, k }, row) {
  const label = labels?.[row] ?? UNLABELLED;
  if (label === UNLABELLED) return null;
  return memberships ? `rgb(${blend(memberships, row, k)})` : colourOf(label);
}

/** @param {Scene} scene @returns {Trace[]} */
export function pointTraces(scene) {
  const { points, labels, changed, lens, look, layers, highlight } = scene;
  if (points.n > TRACED_UP_TO) return [];
  const { x, y } = project(points, lens);
  const rows = [...x.keys()];
  const at = (/** @type {number} */ row) => /** @type {XY} */ ([x[row], y[row]]);
  const label = (/** @type {number} */ row) => labels?.[row] ?? UNLABELLED;
  const named = layers.names && points.names;
  return [
    traceOf("points", rows.map(at), {
      mode: named ? "markers+text" : "markers",
      text: points.names?.map((name) => plain(shortened(name, 24))),
      textposition: "top center",
      textfont: { size: 10 * look.scale, color: look.ink },
      marker: {
        size: scene.chances ? rows.map(sizer(scene)) : markerSize(scene),
        color: rows.map((row) => fillOf(scene, row) ?? CLEAR),
        symbol: rows.map((row) => shapeOf(label(row) === UNLABELLED ? 0 : label(row)).symbol),
        opacity: highlight == null ? 1 : rows.map((row) => (label(row) === highlight ? 1 : DIMMED)),
        line: { color: faded(look.ink, 0.75), width: look.scale },
      },
    }),
    traceOf("changed", [...changed].map(at), {
      mode: "markers",
      marker: {
        size: 2.2 * markerSize(scene),
        color: CLEAR,
        line: { color: look.ink, width: 1.3 * look.scale, dash: "3px,2px" },
      },
    }),
  ];
}

/**
 * For one column: the line that the points lie on, their histogram, and its axis.
 * @param {Scene} scene @param {Viewport} view
 * @returns {{ traces: Trace[], axis: Trace }}
 */
export function histogramOf({ points, labels, lens, look, highlight }, view) {
  const { x } = project(points, lens);
  const [low, high] = points.n ? extent(x) : view.x;
  const width = (high - low) / BINS || (view.x[1] - view.x[0]) / BINS;
  const groups = Array.from({ length: PALETTE_SIZE + 1 }, () => new Array(BINS).fill(0));
  const totals = new Array(BINS).fill(0);
  x.forEach((value, row) => {
    const bin = Math.min(BINS - 1, Math.floor((value - low) / width));
    const label = labels?.[row] ?? UNLABELLED;
    groups[label === UNLABELLED ? PALETTE_SIZE : label % PALETTE_SIZE][bin] += 1;
    totals[bin] += 1;
  });
  const tallest = Math.max(1, ...totals);
  const level = (/** @type {number} */ count) => HISTOGRAM_BASE + (0.92 * count) / tallest;
  const below = new Array(BINS).fill(0);
  const bars = groups.flatMap((counts, group) => {
    if (!counts.some(Boolean)) return [];
    /** @type {(XY | null)[]} */
    const outline = counts.flatMap((count, bin) => {
      const [left, right] = [low + bin * width, low + (bin + 1) * width];
      const [bottom, top] = [level(below[bin]), level(below[bin] + count)];
      below[bin] += count;
      return count ? [[left, bottom], [left, top], [right, top], [right, bottom], null] : [];
    });
    const colour = group === PALETTE_SIZE ? look.faint : colourOf(group);
    const lit = highlight == null || highlight % PALETTE_SIZE === group;
    return traceOf("histogram", outline, {
      mode: "lines",
      fill: "toself",
      fillcolor: faded(colour, lit ? 0.8 : DIMMED),
      line: { color: look.card, width: 1 },
    });
  });
  const ticks = [...new Set([0, Math.round(tallest / 2), tallest])];
  const line = traceOf(
    "line",
    [
      [view.x[0], 0],
      [view.x[1], 0],
    ],
    {
      mode: "lines",
      line: { color: look.faint, width: 1 },
    },
  );
  return { traces: [line, ...bars], axis: { tickvals: ticks.map(level), ticktext: ticks } };
}
