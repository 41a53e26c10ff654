// Steps to the previous and the next moment at which anything happens.

/** @import { Stage } from "./stage.js" */
import { countUpTo, runningSums } from "./tables.js";

/** @typedef {{previous?: number | null, next?: number | null}} Neighbours */

export class Moments {
  /**
   * What the page around knows of the moments beside the playhead. The stage alone knows nothing
   * of one at which only a variable changes.
   * @type {Promise<Neighbours> | undefined}
   */
  neighbours;
  /** @type {number | null} Where the last step ended. */
  reached = null;
  /** @type {number[] | null} */
  #own = null;
  #steps = Promise.resolve();
  #stepsWaiting = 0;

  /** @param {Stage} stage */
  constructor(stage) {
    this.stage = stage;
  }

  /** A key that is held down must not run far ahead of the answers. @param {-1 | 1} direction */
  step(direction) {
    if (this.#stepsWaiting > 4) return;
    this.#stepsWaiting++;
    this.#steps = this.#steps.then(() => this.#step(direction)).finally(() => this.#stepsWaiting--);
  }

  /** @param {-1 | 1} direction */
  async #step(direction) {
    const { player, scene } = this.stage;
    player.pause();
    const { time } = player;
    const isOvertaken = () =>
      player.isPlaying || player.time !== time || player.listener !== this.stage;
    // A fresh stage has not asked the page yet, and an earlier question may have been dropped.
    if ((await this.neighbours)?.next === undefined && !isOvertaken()) this.stage.announceAgain();
    const told = await this.neighbours;
    if (isOvertaken()) return;
    const own = this.#own ??= this.#ownMoments();
    const later = countUpTo(own, time), earlier = countUpTo(own, Math.ceil(time) - 1) - 1;
    this.reached = direction > 0
      ? Math.min(own[later] ?? Infinity, told?.next ?? Infinity, scene.end)
      : Math.max(own[earlier] ?? 0, told?.previous ?? 0, scene.start);
    player.seek(this.reached);
  }

  /** Returns when a motion begins or ends, a disc gets a command, or a branch goes on. */
  #ownMoments() {
    const { discs, places: { grain, spans } } = this.stage.scene;
    const times = [
      ...discs.map(({ pieces = [] }) => pieces.map(([start]) => start)),
      ...discs.map((disc) => runningSums(disc.captions.times)),
      ...spans.map((span) => runningSums(span.slice(3)).map((time) => time * grain)),
    ];
    return [...new Set(times.flat().map(Math.ceil))].sort((a, b) => a - b);
  }
}
