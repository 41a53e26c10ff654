// Where a disc and its needle are, at any time.

/** @import { Disc, Grid } from "./scene.js" */
import { rowAt, runningSums, Steps } from "./tables.js";

/** A curve in pieces: `base + slope e + bend e² + fading exp(-e / lag)`, `e` after each start. */
export class Curve {
  /** @param {number[][]} pieces */
  constructor(pieces) {
    this.pieces = pieces;
    this.starts = pieces.map(([start]) => start);
  }

  /** @param {number} time */
  at(time, row = rowAt(this.starts, time)) {
    const [start, base, slope = 0, bend = 0, fading = 0, lag = 1] = this.pieces[row];
    const elapsed = Math.max(time - start, 0);
    return base + (slope + bend * elapsed) * elapsed + fading * Math.exp(-elapsed / lag);
  }

  /**
   * Returns the change per second.
   * @param {number} time
   */
  speedAt(time) {
    const [start, , slope = 0, bend = 0, fading = 0, lag = 1] =
      this.pieces[rowAt(this.starts, time)];
    const elapsed = Math.max(time - start, 0);
    return (slope + 2 * bend * elapsed - (fading * Math.exp(-elapsed / lag)) / lag) * 1000;
  }
}

/**
 * Returns a disc's position, in revolutions.
 * @param {Disc} disc
 * @param {number} start The start of the scene.
 */
export function positionCurve({ pieces = [], grid }, start) {
  return grid ? gridCurve(grid, grid.positions, start) : new Curve(pieces);
}

/**
 * Returns the function from a time to the seconds of sound that have passed under the needle.
 * @param {Disc} disc
 * @param {number} start The start of the scene.
 * @returns {(time: number) => number}
 */
export function needleOf({ pieces = [], gears, needleAtFirstGear = 0, grid }, start) {
  if (!gears) {
    const curve = grid?.needle ? gridCurve(grid, grid.needle, start) : new Curve([[0, 0]]);
    return (time) => curve.at(time);
  }
  const travel = withoutJumps(new Curve(pieces));
  const { starts, values } = new Steps(gears);
  const travelled = starts.map((time) => travel.at(time));
  const passed = runningSums(
    travelled.map((here, row) =>
      row ? (here - travelled[row - 1]) * values[row - 1] : needleAtFirstGear
    ),
  );
  return (time) => {
    const row = rowAt(starts, time);
    const seconds = passed[row] + (travel.at(time) - travelled[row]) * values[row];
    return Math.abs(seconds) < 1e12 ? seconds : 0;
  };
}

/**
 * A seek of no duration moves the disc, but passes no sound under the needle.
 * @param {Curve} curve
 */
function withoutJumps(curve) {
  const jumps = curve.starts.map((time, row) => {
    return row ? curve.at(time, row) - curve.at(time, row - 1) : 0;
  });
  const jumped = runningSums(jumps);
  return new Curve(curve.pieces.map((piece, row) => piece.with(1, piece[1] - jumped[row])));
}

/**
 * @param {Grid} grid
 * @param {number[]} differences
 * @param {number} start
 */
function gridCurve({ step, units }, differences, start) {
  const pieces = runningSums(differences).map((value, index) => {
    const change = differences[Math.min(index + 1, differences.length - 1)];
    return [start + index * step, value / units, change / units / step];
  });
  return new Curve(pieces);
}
