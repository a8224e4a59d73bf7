/** An axis of costs, and the way from a figure's coordinates to its pixels. */

import { extent, fixed } from "../../core/format.js";
import { axisOf } from "../../plot/layout.js";

/** @type {import("./answers.js").Cost} */
export const DISTORTION = {
  objective_name: "distortion",
  objective_symbol: "J",
  logarithmic: true,
};

/**
 * An axis of the costs' logarithms, unless they can be negative. ln 0 has no place on it, so a
 * cost of 0 gets a floor of its own, named as such.
 * @param {number[]} costs @param {import("./answers.js").Cost} cost @param {Look} look
 */
export function costAxis(costs, { objective_symbol: symbol, logarithmic }, look) {
  const scaled = (/** @type {number} */ value) => (logarithmic ? Math.log(value) : value);
  const finite = costs.map(scaled).filter(Number.isFinite);
  const [low, high] = finite.length ? extent(finite) : [0, 0];
  const reach = high - low > 1e-9 * Math.abs(high) ? high - low : Math.abs(high) / 10 || 1;
  const zero = finite.length < costs.length;
  const floor = zero ? low - 0.3 * reach : low;
  const ends = finite.length ? [...new Set([low, high])] : [];
  return {
    heightOf: (/** @type {number} */ value) => Math.max(floor, scaled(value)),
    axis: axisOf(look, logarithmic ? `logₑ ${symbol}` : symbol, {
      range: [floor - 0.08 * reach, high + 0.08 * reach],
      nticks: 6,
      ...(zero && {
        tickvals: [floor, ...ends],
        ticktext: [`${symbol} = 0`, ...ends.map((end) => fixed(end, 2))],
      }),
    }),
  };
}

/**
 * Where coordinates fall in a figure that has its size, margins and ranges set.
 * @param {Trace} layout
 * @returns {(at: XY) => XY}
 */
export function pixelsOf({ width, height, margin: { l, r, t, b }, xaxis, yaxis }) {
  const share = (/** @type {number} */ value, /** @type {XY} */ [low, high]) =>
    (value - low) / (high - low);
  return ([x, y]) => [
    l + share(x, xaxis.range ?? [0, 1]) * (width - l - r),
    height - b - share(y, yaxis.range ?? [0, 1]) * (height - t - b),
  ];
}

/**
 * Which path passes nearest to a pixel, within `reach` of it. The first wins a tie.
 * @param {XY[][]} paths in pixels @param {XY} pixel @param {number} reach
 * @returns {number | null}
 */
export function nearestPath(paths, [x, y], reach) {
  /** @type {number | null} */
  let nearest = null;
  let least = reach;
  paths.forEach((path, index) => {
    path.forEach(([fromX, fromY], i) => {
      const [toX, toY] = path[i + 1] ?? path[i];
      const [dx, dy] = [toX - fromX, toY - fromY];
      const along = ((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1);
      const part = Math.min(1, Math.max(0, along));
      const distance = Math.hypot(fromX + part * dx - x, fromY + part * dy - y);
      if (distance < least) [nearest, least] = [index, distance];
    });
  });
  return nearest;
}

/** A pointer's place in an element. @param {MouseEvent} event @param {Element} element @returns {XY} */
export function pixelIn({ clientX, clientY }, element) {
  const { left, top } = element.getBoundingClientRect();
  return [clientX - left, clientY - top];
}
