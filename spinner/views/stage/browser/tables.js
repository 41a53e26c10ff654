// Looks up what holds at a time.

/** @import { Table } from "./scene.js" */

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** The remainder that is never negative. */
export const wrap = (/** @type {number} */ value, /** @type {number} */ size) =>
  ((value % size) + size) % size;

/** @param {number[]} differences */
export function runningSums(differences) {
  let sum = 0;
  return differences.map((difference) => (sum += difference));
}

/**
 * Returns how many of these rising times are at most `time`.
 * @param {number[]} times
 * @param {number} time
 */
export function countUpTo(times, time) {
  let low = 0, high = times.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Returns the row that holds at `time`. The first also holds before it starts.
 * @type {(starts: number[], time: number) => number}
 */
export const rowAt = (starts, time) => Math.max(countUpTo(starts, time) - 1, 0);

/** A value that changes in steps. */
export class Steps {
  /** @param {Table} table */
  constructor({ times, values }) {
    this.starts = runningSums(times);
    this.values = values;
  }

  /** @param {number} time */
  at(time) {
    return this.values[rowAt(this.starts, time)];
  }
}
