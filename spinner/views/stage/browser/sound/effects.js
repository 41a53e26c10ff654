// Reverb, sub, master gain and the limiter. Each takes a state and returns the next one, and
// changes neither, so that the sound can be taken up again from any block.

/** @import { Model } from "../scene.js" */
/** @import { Complexes } from "./fourier.js" */
/** @import { Buses } from "./mixer.js" */
/** @import { ReverbState } from "./reverb.js" */
import { perFrame, smoothed } from "./levels.js";
import { QUIET_REVERB, reverberate } from "./reverb.js";

/** @typedef {Float32Array<ArrayBuffer>[]} Ears */
/** @typedef {{waiting: Ears, needs: number[]}} LimiterState */
/** @typedef {{reverb: ReverbState, sub: number[], limiter: LimiterState}} EffectsState */

/** The limiter looks ahead, so the sound comes out this many ticks late. */
export const delayTicks = (/** @type {Model} */ model) => 2 * model.limiterReach + 1;

/** @type {(model: Model) => EffectsState} */
export function quietEffects(model) {
  const silence = new Float32Array(delayTicks(model) * model.tick);
  const limiter = { waiting: [silence, silence], needs: Array(2 * delayTicks(model)).fill(1) };
  return { reverb: QUIET_REVERB, sub: [0, 0], limiter };
}

/**
 * @param {EffectsState} state
 * @param {Buses} buses One block.
 * @param {Complexes[] | null} response Without one, the reverb that is left rings out.
 * @param {Model} model
 * @returns {[Ears, EffectsState]}
 */
export function applyEffects(state, buses, response, model) {
  const mono = buses.left.map((left, frame) => (left + buses.right[frame]) / 2);
  const sent = (/** @type {Float32Array} */ send) => mono.map((value, at) => value * send[at]);
  const ringing = { ...state.reverb, response: response ?? state.reverb.response };
  const [echoes, reverb] = reverberate(ringing, sent(buses.reverbSend));
  const [bass, sub] = lowPass(state.sub, sent(buses.subSend), model);
  const mixed = [buses.left, buses.right].map((dry, ear) =>
    dry.map((value, at) => {
      const wet = echoes[ear][at] * buses.reverbReturn[at] + bass[at] * buses.subReturn[at];
      return (value + wet) * buses.master[at] || 0;
    })
  );
  const [ears, limiter] = limit(state.limiter, mixed, model);
  return [ears, { reverb, sub, limiter }];
}

/**
 * Two first-order filters in a row.
 * @param {number[]} state
 * @param {Float32Array} input
 * @param {Model} model
 * @returns {[Float32Array, number[]]}
 */
function lowPass([first, second], input, { subHertz, rate }) {
  const share = 1 - Math.exp((-2 * Math.PI * subHertz) / rate);
  const output = input.map((value) => {
    second += (first - second) * share;
    first += (value - first) * share;
    return second;
  });
  return [output, [first, second]];
}

/**
 * Turns the level down smoothly around every peak that would clip.
 * @param {LimiterState} state
 * @param {Ears} block
 * @param {Model} model
 * @returns {[Ears, LimiterState]}
 */
function limit(state, block, { ceiling, limiterReach, tick }) {
  const [left, right] = block, frames = left.length, needs = [...state.needs];
  for (let first = 0; first < frames; first += tick) {
    let peak = ceiling;
    for (let at = first; at < first + tick; at++) {
      peak = Math.max(peak, Math.abs(left[at]), Math.abs(right[at]));
    }
    needs.push(ceiling / peak);
  }
  // Each smoothed level is a mean of values that are all low enough for the ticks beside it.
  const width = 2 * limiterReach + 2;
  const lowest = new Float64Array(needs.length - width + 1).map((_, first) => {
    return Math.min(...needs.slice(first, first + width));
  });
  const levels = perFrame(smoothed(lowest, limiterReach), tick);
  const queues = block.map((ear, side) => {
    const queue = new Float32Array(state.waiting[side].length + frames);
    queue.set(state.waiting[side]);
    queue.set(ear, state.waiting[side].length);
    return queue;
  });
  return [
    queues.map((queue) => levels.map((level, at) => level * queue[at])),
    { waiting: queues.map((queue) => queue.subarray(frames)), needs: needs.slice(frames / tick) },
  ];
}
