// Reads between the frames of a sound, through a low-pass filter: a sinc in a Blackman window.

/** @typedef {{size: number, copy(first: number, count: number): Float32Array}} Cycle */

const ZERO_CROSSINGS = 7;
const STEPS_PER_CROSSING = 512;

const SINC = Float32Array.from({ length: (ZERO_CROSSINGS + 2) * STEPS_PER_CROSSING }, (_, step) => {
  const angle = (Math.PI * step) / STEPS_PER_CROSSING, across = angle / ZERO_CROSSINGS;
  const taper = 0.42 + 0.5 * Math.cos(across) + 0.08 * Math.cos(2 * across);
  return across < Math.PI ? (step ? Math.sin(angle) / angle : 1) * taper : 0;
});

/**
 * Fills `target` with the cycle's sound from the frame `start` on, `stride` frames apart.
 * @param {Cycle} cycle
 * @param {number} start
 * @param {number} stride
 * @param {number} cutoff In cycles per frame of the source.
 * @param {Float32Array} target
 */
export function resample(cycle, start, stride, cutoff, target) {
  const reach = ZERO_CROSSINGS / (2 * cutoff), spacing = 2 * cutoff * STEPS_PER_CROSSING;
  const way = stride * (target.length - 1);
  const first = Math.floor(start + Math.min(way, 0) - reach);
  const source = cycle.copy(first, Math.ceil(Math.abs(way) + 2 * reach) + 2);
  for (let index = 0; index < target.length; index++) {
    const place = start - first + index * stride;
    let sum = 0;
    for (let frame = Math.ceil(place - reach); frame < place + reach; frame++) {
      const step = Math.abs(frame - place) * spacing, whole = step | 0;
      sum += source[frame] * (SINC[whole] + (SINC[whole + 1] - SINC[whole]) * (step - whole));
    }
    target[index] = sum * 2 * cutoff;
  }
}
