// Makes one unbroken stream of sound. Wherever it turns back in a loop, jumps, or changes to another
// programme, what would have followed fades out under what follows.

/** @import { Course } from "../course.js" */
/** @import { Ears, EffectsState } from "./effects.js" */
/** @import { Buses, Mixer } from "./mixer.js" */
import { nextTurn } from "../course.js";
import { applyEffects, delayTicks, quietEffects } from "./effects.js";
import { BUSES, emptyBuses } from "./mixer.js";
import { BLOCK_FRAMES } from "./reverb.js";

/**
 * What to play, and how. `discs` are those that are heard.
 * @typedef {Course & {mixer: Mixer, discs: number[]}} Programme
 */

const FADE_IN_TICKS = 4;
const CROSSFADE_TICKS = 16;

export class Synthesiser {
  /**
   * @param {Programme} programme
   * @param {number} time
   */
  constructor(programme, time) {
    const { model } = programme.mixer;
    this.programme = programme;
    this.time = time;
    /** @type {EffectsState} */
    this.effects = quietEffects(model);
    /** What is fading out, and how many of its frames have passed. */
    this.leaving = programme.mixer.render(time, this.#step, FADE_IN_TICKS, []);
    this.faded = 0;
    this.isOver = false;
  }

  /** The scene's milliseconds in a tick. */
  get #step() {
    const { mixer: { model }, rate } = this.programme;
    return (1000 * model.tick * rate) / model.rate;
  }

  /** The frames by which the sound lags behind `time`. */
  get delay() {
    const { model } = this.programme.mixer;
    return delayTicks(model) * model.tick;
  }

  /** Returns a synthesiser that goes on from here by itself. */
  copy() {
    return Object.assign(new Synthesiser(this.programme, this.time), this);
  }

  /**
   * @param {Programme} programme
   * @param {number} time
   */
  crossfadeTo(programme, time) {
    this.leaving = this.#mix(CROSSFADE_TICKS);
    this.faded = 0;
    this.programme = programme;
    this.time = time;
    this.isOver = !programme.loop && time >= programme.end;
  }

  /** @returns {Ears} */
  nextBlock() {
    const { programme } = this, { model, reverb } = programme.mixer;
    const block = emptyBuses(BLOCK_FRAMES);
    for (let done = 0; done < BLOCK_FRAMES;) {
      const turn = this.isOver ? Infinity : nextTurn(programme, this.time);
      const untilTurn = Math.max(Math.ceil((turn - this.time) / this.#step), 1);
      const ticks = Math.min((BLOCK_FRAMES - done) / model.tick, untilTurn);
      const part = this.#mix(ticks);
      for (const bus of BUSES) block[bus].set(part[bus], done);
      done += ticks * model.tick;
      this.time += ticks * this.#step;
      if (this.time >= turn) {
        const { loop } = programme, beyond = (this.time - turn) % this.#step;
        this.crossfadeTo(programme, loop ? loop.start + beyond : this.time);
        this.isOver = !loop;
      }
    }
    const [ears, effects] = applyEffects(this.effects, block, reverb, model);
    this.effects = effects;
    return ears;
  }

  /**
   * @param {number} ticks
   * @returns {Buses}
   */
  #mix(ticks) {
    const { mixer, discs } = this.programme;
    const buses = mixer.render(this.time, this.#step, ticks, this.isOver ? [] : discs);
    const length = this.leaving.left.length;
    const frames = Math.min(length - this.faded, buses.left.length);
    for (const bus of BUSES) {
      for (let frame = 0; frame < frames; frame++) {
        const old = this.leaving[bus][this.faded + frame];
        const share = Math.sin((Math.PI / 2) * (this.faded + frame) / length) ** 2;
        buses[bus][frame] = old + (buses[bus][frame] - old) * share;
      }
    }
    this.faded += frames;
    return buses;
  }
}

/**
 * Returns what would be heard in some seconds of playing from `time`, without playing it.
 * @param {Programme} programme
 * @param {number} time
 * @param {number} seconds
 */
export function renderOffline(programme, time, seconds) {
  const synthesiser = new Synthesiser(programme, time);
  const end = synthesiser.delay + Math.round(seconds * programme.mixer.model.rate);
  const ears = [0, 1].map(() => new Float32Array(end + BLOCK_FRAMES));
  for (let done = 0; done < end; done += BLOCK_FRAMES) {
    synthesiser.nextBlock().forEach((block, ear) => ears[ear].set(block, done));
  }
  return ears.map((ear) => ear.subarray(synthesiser.delay, end));
}
