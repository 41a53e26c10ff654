// The playhead and all that the user has chosen. A player outlives its stage: after an edit, the
// next stage takes it over. Nothing here waits for animation frames, which a hidden tab lacks.

/** @import { Choice, Looped } from "./loop.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Mixer } from "./sound/mixer.js" */
import { Sound } from "./audio.js";
import { advance } from "./course.js";
import { choiceOf, findLoop, stretchOf } from "./loop.js";
import { page } from "./page.js";
import { renderOffline } from "./sound/synthesiser.js";
import { clamp } from "./tables.js";

/**
 * @typedef {object} Listener
 * @property {() => void} onCommand The user, or the end of the scene, has changed something.
 * @property {() => void} onPulse Time has passed.
 * @property {(text: string) => void} onTrouble
 * @property {() => boolean} isGone
 */

const PULSE = 50;
/** The milliseconds of work on the sound at a time: few enough to keep the page smooth. */
const WORK_PER_PULSE = 25, WORK_AFTER_AN_EDIT = 250;
const MOST_GAPS = 20;
const PATIENCE_FOR_A_NEW_STAGE = 1900;
/** A machine without a sound device never starts the sound. The discs then turn in silence. */
const PATIENCE_FOR_SOUND = 1500;

export class Player {
  isPlaying = false;
  isMuted = false;
  rate = 1;
  /** @type {Looped | null} */
  looped = null;
  /** @type {Set<number>} */
  soloDiscs = new Set();
  /** @type {Set<number>} */
  mutedDiscs = new Set();
  /** @type {Listener | null} */
  listener = null;

  #sound = new Sound();
  /** @type {Mixer | null} */
  #mixer = null;
  #hasFailed = false;
  /** @type {"waking" | "awake" | "overdue"} How the audio context has answered `play`. */
  #device = "waking";
  #playedAt = 0;
  /** @type {Choice | null} What the user chose to loop. An edit may take it away for a while. */
  #choice = null;
  #time;
  /** When `#time` was the time, by the page's clock. */
  #timedAt = 0;
  #jumps = 0;
  #shift = 0;
  #seenAt = 0;
  #pulse = 0;

  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.#time = scene.start;
  }

  /** The node through which the sound goes to the speakers. It stays the same through edits. */
  get output() {
    return this.#sound.output;
  }

  get loop() {
    return stretchOf(this.looped, this.scene);
  }

  /** The numbers of the discs that solo and mute leave to be heard. */
  get heardDiscs() {
    const all = this.scene.discs.map((disc) => disc.number);
    const solos = all.filter((disc) => this.soloDiscs.has(disc));
    return solos.length ? solos : all.filter((disc) => !this.mutedDiscs.has(disc));
  }

  /** The playhead. Where there is sound, it waits for that and follows it. */
  get time() {
    if (!this.isPlaying) return this.#time;
    const now = performance.now(), { speaker } = this.#sound;
    if (!this.scene.mix || this.#hasFailed || this.#device === "overdue") {
      this.#time = advance(this.#course, this.#time, now - this.#timedAt);
    } else if (speaker?.cue.jumps === this.#jumps) {
      const heard = speaker.heardTime();
      if (heard !== null) this.#time = heard + this.#shift - speaker.cue.shift;
    }
    this.#timedAt = now;
    return (this.#time = clamp(this.#time, this.scene.start, this.scene.end));
  }

  get isAnotherPlaying() {
    return !this.isPlaying && Boolean(page.spinnerTransport?.isPlaying);
  }

  get #course() {
    return { end: this.scene.end, loop: this.loop, rate: this.rate };
  }

  play() {
    if (this.isPlaying) return;
    page.spinnerTransport?.pause(); // One stage at a time.
    page.spinnerTransport = this;
    if (this.#time >= this.scene.end) this.#time = this.loop?.start ?? this.scene.start;
    this.isPlaying = true;
    this.#device = "waking";
    this.#timedAt = this.#seenAt = this.#playedAt = performance.now();
    this.#pulse = setInterval(() => this.#onPulse(), PULSE);
    this.#startSound();
    this.listener?.onCommand();
  }

  pause() {
    if (!this.isPlaying) return;
    this.#time = this.time;
    this.isPlaying = false;
    clearInterval(this.#pulse);
    this.#sound.stop();
    this.listener?.onCommand();
  }

  /** @param {number} time */
  seek(time) {
    this.#command(() => {
      this.#time = clamp(time, this.scene.start, this.scene.end);
      this.#jumps++;
    });
  }

  /** @param {number} rate */
  setRate(rate) {
    this.#command(() => (this.rate = rate));
  }

  /**
   * Also takes the playhead into the loop.
   * @param {Looped | null} looped
   */
  setLoop(looped) {
    this.#choice = choiceOf(looped, this.scene);
    this.#command(() => (this.looped = looped));
    const { loop, time } = this;
    if (loop && looped !== "all" && (time < loop.start || time >= loop.end)) this.seek(loop.start);
  }

  /** @param {boolean} isMuted */
  setMuted(isMuted) {
    this.isMuted = isMuted;
    this.#sound.setMuted(isMuted);
    this.listener?.onCommand();
  }

  /** @param {number} disc */
  toggleSolo(disc) {
    this.#command(() => this.soloDiscs.delete(disc) || this.soloDiscs.add(disc));
  }

  /** @param {number} disc */
  toggleMute(disc) {
    this.#command(() => this.mutedDiscs.delete(disc) || this.mutedDiscs.add(disc));
  }

  /**
   * Goes on in another scene. In a looped section, the playhead moves along with the section.
   * A loop that comes back takes the playhead to its start.
   * @param {Scene} scene
   */
  changeScene(scene) {
    const { time, loop: before } = this;
    this.looped = findLoop(this.#choice, scene);
    // A saved stage may have had no cell ids.
    if (typeof this.looped === "number") this.#choice = choiceOf(this.looped, scene);
    this.scene = scene;
    const { loop } = this, wasInLoop = before && time >= before.start && time < before.end;
    const isFollowing = loop && wasInLoop && typeof this.looped === "number";
    const moved = isFollowing ? time + loop.start - before.start : time;
    const isLeftOut = loop && (wasInLoop ? moved >= loop.end : !before);
    this.#time = clamp(isLeftOut ? loop.start : moved, scene.start, scene.end);
    this.#shift += this.#time - time;
    this.#mixer = null;
    this.#hasFailed = false;
    if (this.isPlaying) this.#startSound();
  }

  /**
   * Returns each ear's frames for some seconds of playing from `time`, without playing them.
   * @param {number} time
   * @param {number} seconds
   */
  async render(time, seconds) {
    const mixer = await this.#sound.load(this.scene);
    return mixer && renderOffline(this.#programme(mixer), time, seconds);
  }

  /** @param {Mixer} mixer */
  #programme(mixer) {
    return { ...this.#course, mixer, discs: this.heardDiscs };
  }

  /** @param {() => void} change */
  #command(change) {
    this.#time = this.time;
    change();
    this.#cueSound(WORK_PER_PULSE);
    this.listener?.onCommand();
  }

  async #startSound() {
    const { scene } = this;
    if (!scene.mix) return this.#sound.stop();
    try {
      const loading = this.#sound.load(scene);
      // A locked screen may stop the pulse before it has noticed.
      this.#sound.wake(() => this.isPlaying && this.#onPulse());
      const mixer = await loading;
      if (scene !== this.scene) return;
      this.#mixer = mixer;
      this.#cueSound(WORK_AFTER_AN_EDIT);
    } catch (cause) {
      if (scene !== this.scene) return;
      this.#hasFailed = true;
      this.#sound.stop();
      this.listener?.onTrouble(`This browser cannot make the sound. ${cause}`);
    }
  }

  /** @param {number} allowance */
  #cueSound(allowance) {
    if (!this.isPlaying || !this.#mixer) return;
    const programme = this.#programme(this.#mixer);
    this.#sound.play({ programme, time: this.#time, jumps: this.#jumps, shift: this.#shift });
    this.#sound.speaker?.fill(allowance);
  }

  /** Sound that comes late joins the playhead where that is by now. */
  #noteAwake() {
    if (this.#device === "overdue") this.seek(this.time);
    this.#device = "awake";
  }

  #onPulse() {
    const now = performance.now();
    if (!this.listener?.isGone()) this.#seenAt = now;
    const isOver = this.time >= this.scene.end && !this.loop;
    // The system takes the sound away for a phone call, or when the screen is locked.
    const { speaker, isAwake } = this.#sound;
    const isCutOff = speaker && this.#device === "awake" && !isAwake;
    if (isOver || isCutOff || now - this.#seenAt > PATIENCE_FOR_A_NEW_STAGE) return this.pause();
    if (isAwake) this.#noteAwake();
    else if (now - this.#playedAt > PATIENCE_FOR_SOUND) this.#device = "overdue";
    // A hidden tab may pulse only once a second, but has nothing else to keep smooth.
    speaker?.fill(document.hidden ? WORK_AFTER_AN_EDIT : WORK_PER_PULSE);
    if (speaker && speaker.gaps > MOST_GAPS) {
      this.listener?.onTrouble("The browser cannot keep up with the sound. Try fewer discs.");
    }
    this.listener?.onPulse();
  }
}
