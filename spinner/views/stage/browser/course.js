// The playhead's way through a scene: on to the end, or round a loop.

/** @import { Stretch } from "./scene.js" */

/**
 * @typedef {object} Course
 * @property {number} end The end of the scene.
 * @property {Stretch | null} loop
 * @property {number} rate
 */

/**
 * Returns where the playhead next turns back or stops. From past the loop, that is the scene's end.
 * @type {(course: Course, time: number) => number}
 */
export const nextTurn = ({ end, loop }, time) => (loop && time < loop.end ? loop.end : end);

/**
 * Returns where the playhead is after some milliseconds of real time.
 * @param {Course} course
 * @param {number} time
 * @param {number} elapsed
 */
export function advance(course, time, elapsed) {
  const later = time + elapsed * course.rate;
  const beyond = later - nextTurn(course, time);
  if (beyond < 0) return later;
  const { loop, end } = course;
  return loop ? loop.start + (beyond % (loop.end - loop.start)) : end;
}
