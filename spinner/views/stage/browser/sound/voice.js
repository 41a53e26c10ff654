// One disc's sound: where its needle is, in which loop, and how loud.

/** @import { Model, VoiceData } from "../scene.js" */
/** @import { Recording } from "./recording.js" */
import { rowAt, Steps } from "../tables.js";
import { Groove } from "./groove.js";
import { smoothGain } from "./levels.js";

const MOST_GROOVES = 16;

export class Voice {
  /** @type {Map<number, Groove>} */
  #grooves = new Map();

  /**
   * @param {VoiceData} data
   * @param {(time: number) => number} needleAt
   * @param {Recording[]} recordings
   * @param {Model} model
   */
  constructor(data, needleAt, recordings, model) {
    this.data = data;
    this.needleAt = needleAt;
    this.recordings = recordings;
    this.model = model;
    this.gain = new Steps(data.gain);
    this.loops = new Steps(data.loops);
  }

  /**
   * Returns the frames between these times, or null for silence.
   * @param {Float64Array} times The edges of the ticks, with a margin on each side.
   */
  render(times) {
    const { margin, tick } = this.model;
    const step = times[1] - times[0];
    const around = new Float64Array(times.length + 4 * margin).map((_, index) => {
      return this.needleAt(times[0] + (index - 2 * margin) * step);
    });
    const needle = around.subarray(2 * margin), levels = this.#levels(times, around);
    if (!levels.some(Boolean)) return null;
    const sound = new Float32Array((times.length - 2 * margin - 1) * tick);
    const played = new Float32Array(tick);
    const rows = times.map((time) => rowAt(this.loops.starts, time));
    // Each loop has a level of its own, so that it fades in and out over its neighbours.
    for (const row of new Set(rows)) {
      const groove = this.#groove(this.loops.values[row]), origin = this.data.loops.origins[row];
      // One that plays a single lap is off a margin early, so that its fade does not reach a second.
      const limit = this.#isOneLap(row, groove) ? origin + groove.seconds : Infinity;
      const own = levels.map((level, index) => {
        return rows[index] === row && needle[index + margin] <= limit ? level : 0;
      });
      const gains = smoothGain(own, this.model);
      for (let first = 0, edge = margin; first < sound.length; first += tick, edge++) {
        if (!gains[first] && !gains[first + tick - 1]) continue;
        groove.read(needle[edge] - origin, needle[edge + 1] - origin, played);
        for (let frame = 0; frame < tick; frame++) {
          sound[first + frame] += played[frame] * gains[first + frame];
        }
      }
    }
    return sound;
  }

  /**
   * The sound fades as a record's does when it comes to rest. One that stops for good is off a
   * margin early, so that it has faded by then.
   * @param {Float64Array} times
   * @param {Float64Array} around The needle, with two more margins on each side.
   */
  #levels(times, around) {
    const { margin, quietRate, restingRate } = this.model, step = times[1] - times[0];
    const rates = around.map((seconds, index) => {
      return index ? Math.abs((1000 * (seconds - around[index - 1])) / step) : 0;
    });
    return times.map((time, index) => {
      const now = index + 2 * margin, hasMoved = rates[now - margin] > restingRate;
      let willMove = false;
      for (let ahead = margin; ahead <= 2 * margin && !willMove; ahead++) {
        willMove = rates[now + ahead] > restingRate;
      }
      return hasMoved && !willMove ? 0 : this.gain.at(time) * Math.min(rates[now] / quietRate, 1);
    });
  }

  /**
   * Says whether a loop gives way to the next before it has begun a second lap.
   * @param {number} row
   * @param {Groove} groove
   */
  #isOneLap(row, { seconds }) {
    const { origins } = this.data.loops, { shortestLapSeconds, lapSlackSeconds } = this.model;
    if (row + 1 >= origins.length || seconds < shortestLapSeconds) return false;
    return origins[row + 1] - origins[row] <= seconds + lapSlackSeconds;
  }

  /** @param {number} index */
  #groove(index) {
    const cut = this.data.loops.cuts[index];
    const groove = this.#grooves.get(index) ?? new Groove(this.recordings[cut[0]], cut);
    if (!this.#grooves.has(index) && this.#grooves.size >= MOST_GROOVES) this.#grooves.clear();
    this.#grooves.set(index, groove);
    return groove;
  }
}
