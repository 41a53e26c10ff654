// Sends a synthesiser's blocks to the speakers, well ahead of time, so that a busy page leaves no
// gap. A change makes the blocks that are still to come again, and swaps them in one by one.

/** @import { Programme } from "./synthesiser.js" */
import { advance } from "../course.js";
import { AudioClock } from "./clock.js";
import { BLOCK_FRAMES } from "./reverb.js";
import { Synthesiser } from "./synthesiser.js";

/**
 * `before` is the synthesiser as it was before it made the block.
 * @typedef {{before: Synthesiser, source: AudioBufferSourceNode, cue: Cue}} Block
 */
/**
 * What the player wants. It keeps `jumps`, the count of its seeks, and `shift`, the sum of the
 * times by which edits have moved the music, so that an earlier cue's time can be translated.
 * @typedef {{programme: Programme, time: number, jumps: number, shift: number}} Cue
 */

const SECONDS_AHEAD = 2;
/** A block must be ready this long before it sounds. */
const SECONDS_OF_NOTICE = 0.05;
const FADE_OUT_SECONDS = 0.02;

export class Speaker {
  /** @type {Map<number, Block>} */
  #blocks = new Map();
  /** The block that is to be made next. Block `n` begins at the context's frame `n * BLOCK_FRAMES`. */
  #next = 0;
  /** How often the sound was not made in time. */
  gaps = 0;

  /**
   * @param {AudioNode} output
   * @param {Cue} cue
   */
  constructor(output, cue) {
    this.context = /** @type {AudioContext} */ (output.context);
    this.clock = new AudioClock(this.context);
    this.fader = new GainNode(this.context);
    this.fader.connect(output);
    this.blockSeconds = BLOCK_FRAMES / this.context.sampleRate;
    this.cue = cue;
    /** The cue that the synthesiser follows. */
    this.followed = cue;
    this.synthesiser = new Synthesiser(cue.programme, cue.time);
  }

  /**
   * Goes over to a cue as soon as it can. Unless that has a new jump, the music goes on.
   * @param {Cue} cue
   */
  change(cue) {
    this.cue = cue;
    this.#rewind();
  }

  /**
   * Makes blocks until enough are waiting, or until some milliseconds of work are done.
   * @param {number} allowance
   */
  fill(allowance) {
    const deadline = performance.now() + allowance;
    for (const number of this.#blocks.keys()) {
      if ((number + 1) * this.blockSeconds < this.context.currentTime - 1) {
        this.#blocks.delete(number);
      }
    }
    while (this.#next * this.blockSeconds < this.context.currentTime + SECONDS_AHEAD) {
      if (this.#next < this.#soonest(SECONDS_OF_NOTICE / 2)) this.#rewind();
      this.#makeBlock();
      if (performance.now() > deadline) return;
    }
  }

  /** Returns the time in the scene that is being heard, in the terms of the latest cue. */
  heardTime() {
    const frame = this.clock.heard * this.context.sampleRate - this.synthesiser.delay;
    const blocks = frame / BLOCK_FRAMES;
    const block = this.#blocks.get(Math.floor(blocks));
    if (!block || block.cue.jumps !== this.cue.jumps) return null;
    const elapsed = (blocks % 1) * this.blockSeconds * 1000;
    return advance(block.cue.programme, block.before.time, elapsed) + this.#shiftSince(block.cue);
  }

  stop() {
    const start = this.context.currentTime + FADE_OUT_SECONDS, end = start + FADE_OUT_SECONDS;
    this.fader.gain.setValueAtTime(1, start).linearRampToValueAtTime(0, end);
    for (const { source } of this.#blocks.values()) source.stop(end);
    this.#blocks.clear();
  }

  /** @param {Cue} cue */
  #shiftSince(cue) {
    return this.cue.shift - cue.shift;
  }

  /** @param {number} notice */
  #soonest(notice) {
    return Math.ceil((this.context.currentTime + notice) / this.blockSeconds);
  }

  /** Takes the sound up at the first block that can still be changed. */
  #rewind() {
    const soonest = this.#soonest(SECONDS_OF_NOTICE), block = this.#blocks.get(soonest);
    if (block) {
      this.synthesiser = block.before.copy();
      this.followed = block.cue;
    } else if (this.#blocks.size && this.#next < soonest) {
      this.gaps++;
    }
    this.#next = soonest;
  }

  #makeBlock() {
    const { cue, followed, synthesiser } = this;
    if (cue !== followed) {
      synthesiser.crossfadeTo(cue.programme, this.#timeUnder(cue));
      this.followed = cue;
    }
    const before = synthesiser.copy(), { sampleRate } = this.context;
    const buffer = new AudioBuffer({ numberOfChannels: 2, length: BLOCK_FRAMES, sampleRate });
    synthesiser.nextBlock().forEach((ear, side) => buffer.copyToChannel(ear, side));
    const old = this.#blocks.get(this.#next);
    // If that took too long, the old block plays, and the change comes a little later.
    if (old && this.#next < this.#soonest(SECONDS_OF_NOTICE / 2)) return this.#rewind();
    const source = new AudioBufferSourceNode(this.context, { buffer });
    source.connect(this.fader);
    source.start(this.#next * this.blockSeconds);
    old?.source.stop();
    this.#blocks.set(this.#next++, { before, source, cue });
  }

  /**
   * Returns the time from which the synthesiser goes on under a new cue.
   * @param {Cue} cue
   */
  #timeUnder(cue) {
    if (cue.jumps !== this.followed.jumps) return cue.time;
    const { time, programme: { loop: old } } = this.synthesiser, { loop } = cue.programme;
    const moved = time + this.#shiftSince(this.followed);
    // A loop that has become shorter keeps the playhead.
    return old && loop && time < old.end && moved >= loop.end ? loop.start : moved;
  }
}
