// Levels without steps, which would click.

/** @import { Model } from "../scene.js" */
import { clamp } from "../tables.js";

/**
 * Returns each level as the mean of those around it, in a Hann window. So the result is shorter by
 * `reach` on each side.
 * @param {Float64Array} levels
 * @param {number} reach
 */
export function smoothed(levels, reach) {
  const means = new Float64Array(levels.length - 2 * reach);
  for (let offset = 1; offset < 2 * reach; offset++) {
    const weight = Math.sin((Math.PI * offset) / (2 * reach)) ** 2 / reach;
    for (let index = 0; index < means.length; index++) {
      means[index] += levels[index + offset] * weight;
    }
  }
  return means;
}

/**
 * Returns a level for each frame, from the levels at the edges of the ticks.
 * @param {Float64Array} edges
 * @param {number} tick
 */
export function perFrame(edges, tick) {
  const levels = new Float32Array((edges.length - 1) * tick);
  for (let edge = 0; edge < edges.length - 1; edge++) {
    const step = (edges[edge + 1] - edges[edge]) / tick;
    for (let frame = 0; frame < tick; frame++) {
      levels[edge * tick + frame] = edges[edge] + step * frame;
    }
  }
  return levels;
}

/**
 * Returns a gain for each frame, from its values at the ticks and in the margins around them.
 * @param {Float64Array} gains
 * @param {Model} model
 */
export function smoothGain(gains, { loudestGain, margin, tick }) {
  return perFrame(
    smoothed(gains.map((gain) => clamp(gain, -loudestGain, loudestGain)), margin),
    tick,
  );
}
