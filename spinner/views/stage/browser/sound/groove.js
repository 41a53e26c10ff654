// A loop of sound that can be read at any rate, forwards or backwards, without aliasing.
//
// The loop has versions, each with half the frames of the one before, so that the filter stays
// short however fast the needle moves. They are made a page at a time, as the needle comes by.

/** @import { Cut } from "../scene.js" */
/** @import { Recording } from "./recording.js" */
import { wrap } from "../tables.js";
import { resample } from "./resampling.js";

const PAGE_FRAMES = 512;
const MOST_PAGES = 1024;
/** In cycles per frame: the treble that is kept of a version, and of the sound that is made. */
const SOURCE_CUTOFF = 0.44, OUTPUT_CUTOFF = 0.35;
const SMALLEST_VERSION = 2;

class Version {
  /** @type {Map<number, Float32Array>} */
  #pages = new Map();
  #scratch = new Float32Array(0);

  /**
   * @param {number} size
   * @param {(first: number, page: Float32Array) => void} fill
   */
  constructor(size, fill) {
    this.size = size;
    this.fill = fill;
  }

  /**
   * Returns frames from round the loop. They are valid until the next call.
   * @param {number} first
   * @param {number} count
   */
  copy(first, count) {
    if (this.#scratch.length < count) this.#scratch = new Float32Array(2 * count);
    for (let done = 0; done < count;) {
      const frame = wrap(first + done, this.size), offset = frame % PAGE_FRAMES;
      const page = this.#page(frame - offset);
      const last = Math.min(page.length, offset + count - done);
      for (let index = offset; index < last; index++) this.#scratch[done++] = page[index];
    }
    return this.#scratch;
  }

  /** @param {number} first */
  #page(first) {
    let page = this.#pages.get(first);
    if (!page) {
      if (this.#pages.size >= MOST_PAGES) this.#pages.clear();
      page = new Float32Array(Math.min(PAGE_FRAMES, this.size - first));
      this.fill(first, page);
      this.#pages.set(first, page);
    }
    return page;
  }

  halved() {
    const size = Math.ceil(this.size / 2), stride = this.size / size;
    return new Version(size, (first, page) => {
      resample(this, first * stride, stride, SOURCE_CUTOFF / stride, page);
    });
  }
}

export class Groove {
  /**
   * @param {Recording} recording
   * @param {Cut} cut
   */
  constructor(recording, [, start, size, fade, mean]) {
    this.seconds = size / recording.rate;
    const whole = new Version(size, (first, page) => {
      for (let index = 0; index < page.length; index++) {
        const frame = first + index, fromSeam = Math.min(frame, size - 1 - frame);
        const level = fromSeam < fade ? Math.sin((Math.PI / 2) * fromSeam / (fade - 1)) ** 2 : 1;
        page[index] = (recording.at(start + frame) - mean) * level;
      }
    });
    this.versions = [whole];
  }

  /**
   * Fills `target` with the sound under a needle that moves between these two seconds.
   * @param {number} from
   * @param {number} to
   * @param {Float32Array} target
   */
  read(from, to, target) {
    const roundsPerFrame = (to - from) / this.seconds / target.length;
    let version = this.versions[0];
    for (let index = 1; Math.abs(roundsPerFrame) * version.size > 2; index++) {
      if (version.size <= SMALLEST_VERSION) return void target.fill(0);
      version = this.versions[index] ??= version.halved();
    }
    const stride = roundsPerFrame * version.size;
    const cutoff = Math.min(SOURCE_CUTOFF, OUTPUT_CUTOFF / Math.abs(stride));
    resample(version, wrap(from / this.seconds, 1) * version.size, stride, cutoff, target);
  }
}
