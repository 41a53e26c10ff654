// Mixes a scene's discs. It keeps no state, so any moment can be asked for at any time.

/** @import { Mix, Scene } from "../scene.js" */
/** @import { Decoded, Recording } from "./recording.js" */
import { needleOf } from "../motion.js";
import { Steps } from "../tables.js";
import { smoothGain } from "./levels.js";
import { decodeRecording } from "./recording.js";
import { responseSpectra } from "./reverb.js";
import { Voice } from "./voice.js";

/** @typedef {"master" | "reverbSend" | "reverbReturn" | "subSend" | "subReturn"} LevelName */
/**
 * The mix before its effects, and their levels, with a number for each frame.
 * @typedef {Record<"left" | "right" | LevelName, Float32Array>} Buses
 */

/** @type {LevelName[]} */
const LEVELS = ["master", "reverbSend", "reverbReturn", "subSend", "subReturn"];
/** @type {(keyof Buses)[]} */
export const BUSES = ["left", "right", ...LEVELS];

/** @param {number} frames */
export function emptyBuses(frames) {
  const entries = BUSES.map((name) => [name, new Float32Array(frames)]);
  return /** @type {Buses} */ (Object.fromEntries(entries));
}

export class Mixer {
  /**
   * @param {Scene} scene
   * @param {Mix} mix
   * @param {Recording[]} recordings
   */
  constructor(scene, mix, recordings) {
    this.model = mix.model;
    this.levels = LEVELS.map((name) => ({ name, steps: new Steps(mix[name]) }));
    this.reverb = mix.reverb.length ? responseSpectra(mix.reverb.map((n) => recordings[n])) : null;
    /** @type {Map<number, Voice>} */
    this.voices = new Map();
    for (const disc of scene.discs) {
      if (!disc.voice) continue;
      const needle = needleOf(disc, scene.start);
      this.voices.set(disc.number, new Voice(disc.voice, needle, recordings, mix.model));
    }
  }

  /**
   * @param {number} time
   * @param {number} step The scene's milliseconds in a tick.
   * @param {number} ticks
   * @param {number[]} discs Those that are heard.
   */
  render(time, step, ticks, discs) {
    const { margin, tick } = this.model;
    const times = new Float64Array(ticks + 2 * margin + 1).map((_, index) => {
      return time + (index - margin) * step;
    });
    const buses = emptyBuses(ticks * tick), { left, right } = buses;
    for (const { name, steps } of this.levels) {
      buses[name] = smoothGain(times.map((each) => steps.at(each)), this.model);
    }
    for (const disc of discs) {
      const voice = this.voices.get(disc), sound = voice?.render(times);
      if (!voice || !sound) continue;
      const [toLeft, toRight] = voice.data.ears;
      for (let frame = 0; frame < sound.length; frame++) {
        left[frame] += sound[frame] * toLeft;
        right[frame] += sound[frame] * toRight;
      }
    }
    return buses;
  }
}

/**
 * @param {Scene} scene
 * @param {Mix} mix
 * @param {Decoded} earlier
 * @param {Decoded} decoded
 */
export async function loadMixer(scene, mix, earlier, decoded) {
  const loading = mix.recordings.map((data) => decodeRecording(data, mix.model, earlier, decoded));
  return new Mixer(scene, mix, await Promise.all(loading));
}
