// Convolves with the reverb's response, which is cut into parts as long as a block.
//
// The left ear is the real part and the right ear the imaginary one, so one transform serves both.

/** @import { Complexes } from "./fourier.js" */
/** @import { Recording } from "./recording.js" */
import { transform, transformBack, zeros } from "./fourier.js";

/** Sound is made in blocks of this many frames. */
export const BLOCK_FRAMES = 2048;

/**
 * @typedef {object} ReverbState
 * @property {Complexes[]} response
 * @property {Float32Array} input The latest block.
 * @property {(Complexes | null)[]} history The input's spectra, the latest first. Null is silence.
 */

/** @type {ReverbState} */
export const QUIET_REVERB = { response: [], input: new Float32Array(BLOCK_FRAMES), history: [] };

/** @param {Recording[]} ears */
export function responseSpectra([left, right]) {
  return Array.from({ length: Math.ceil(left.frames / BLOCK_FRAMES) }, (_, part) => {
    const spectrum = zeros(2 * BLOCK_FRAMES), first = part * BLOCK_FRAMES;
    for (let frame = 0; frame < Math.min(BLOCK_FRAMES, left.frames - first); frame++) {
      spectrum.real[frame] = left.at(first + frame) / (2 * BLOCK_FRAMES);
      spectrum.imaginary[frame] = right.at(first + frame) / (2 * BLOCK_FRAMES);
    }
    transform(spectrum);
    return spectrum;
  });
}

/**
 * @param {ReverbState} state
 * @param {Float32Array} input
 * @returns {[ears: Float32Array[], state: ReverbState]}
 */
export function reverberate({ response, input: before, history: earlier }, input) {
  let latest = null;
  if (before.some(Boolean) || input.some(Boolean)) {
    latest = zeros(2 * BLOCK_FRAMES);
    latest.real.set(before);
    latest.real.set(input, BLOCK_FRAMES);
    transform(latest);
  }
  const history = [latest, ...earlier].slice(0, response.length);
  const sum = zeros(2 * BLOCK_FRAMES);
  history.forEach((spectrum, age) => spectrum && addProduct(sum, spectrum, response[age]));
  if (history.some(Boolean)) transformBack(sum);
  const ears = [sum.real.subarray(BLOCK_FRAMES), sum.imaginary.subarray(BLOCK_FRAMES)];
  return [ears, { response, input, history }];
}

/**
 * @param {Complexes} sum
 * @param {Complexes} one
 * @param {Complexes} other
 */
function addProduct({ real, imaginary }, { real: a, imaginary: b }, { real: c, imaginary: d }) {
  for (let bin = 0; bin < real.length; bin++) {
    real[bin] += a[bin] * c[bin] - b[bin] * d[bin];
    imaginary[bin] += a[bin] * d[bin] + b[bin] * c[bin];
  }
}
