// The fast Fourier transform, for lengths that are a power of two.

/** @typedef {{real: Float32Array, imaginary: Float32Array}} Complexes */

/** @type {(size: number) => Complexes} */
export const zeros = (size) => ({
  real: new Float32Array(size),
  imaginary: new Float32Array(size),
});

/**
 * Transforms in place.
 * @param {Complexes} numbers
 */
export function transform({ real, imaginary }) {
  const size = real.length;
  for (let index = 1, mirrored = 0; index < size; index++) {
    let bit = size >> 1;
    for (; mirrored & bit; bit >>= 1) mirrored ^= bit;
    mirrored ^= bit;
    if (index < mirrored) {
      [real[index], real[mirrored]] = [real[mirrored], real[index]];
      [imaginary[index], imaginary[mirrored]] = [imaginary[mirrored], imaginary[index]];
    }
  }
  for (let half = 1; half < size; half *= 2) {
    for (let offset = 0; offset < half; offset++) {
      const angle = (-Math.PI * offset) / half, cos = Math.cos(angle), sin = Math.sin(angle);
      for (let even = offset; even < size; even += 2 * half) {
        const odd = even + half;
        const turnedReal = real[odd] * cos - imaginary[odd] * sin;
        const turnedImaginary = real[odd] * sin + imaginary[odd] * cos;
        real[odd] = real[even] - turnedReal;
        imaginary[odd] = imaginary[even] - turnedImaginary;
        real[even] += turnedReal;
        imaginary[even] += turnedImaginary;
      }
    }
  }
}

/**
 * Transforms back in place, but leaves the numbers too large by their count.
 * @param {Complexes} numbers
 */
export function transformBack({ real, imaginary }) {
  transform({ real: imaginary, imaginary: real });
}
