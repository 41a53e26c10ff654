// A player's sound: it decodes the scene's samples, and keeps a speaker going.

/** @import { Scene } from "./scene.js" */
/** @import { Mixer } from "./sound/mixer.js" */
/** @import { Decoded } from "./sound/recording.js" */
/** @import { Cue } from "./sound/speaker.js" */
import { page } from "./page.js";
import { loadMixer } from "./sound/mixer.js";
import { Speaker } from "./sound/speaker.js";

const USUAL_RATE = 44100;
const REST_AFTER = 5000;

export class Sound {
  /** @type {Speaker | null} */
  speaker = null;
  /** @type {{scene: Scene, mixer: Promise<Mixer>} | null} */
  #loading = null;
  /** @type {Decoded} */
  #decoded = new Map();
  /** @type {GainNode | null} */
  #output = null;
  #level = 1;

  /** The node through which all of this sound goes to the speakers. */
  get output() {
    if (!this.#output) {
      const sampleRate = this.#loading?.scene.mix?.model.rate ?? USUAL_RATE;
      page.spinnerAudioContext ??= new AudioContext({ sampleRate });
      this.#output = new GainNode(page.spinnerAudioContext, { gain: this.#level });
      this.#output.connect(page.spinnerAudioContext.destination);
    }
    return this.#output;
  }

  /**
   * Browsers allow this only in answer to a click or a key.
   * @param {() => void} onChange Called whenever the sound wakes or falls asleep.
   */
  wake(onChange) {
    this.output.context.onstatechange = onChange;
    // Otherwise an iPhone or an iPad takes this for a sound effect, which its silent switch mutes.
    const { audioSession } = /** @type {{audioSession?: {type: string}}} */ (navigator);
    if (audioSession) audioSession.type = "playback";
    /** @type {AudioContext} */ (this.output.context).resume().catch(() => {});
  }

  get isAwake() {
    return this.#output?.context.state === "running";
  }

  /** @param {boolean} isMuted */
  setMuted(isMuted) {
    this.#level = isMuted ? 0 : 1;
    this.#output?.gain.setTargetAtTime(this.#level, this.#output.context.currentTime, 0.005);
  }

  /**
   * Decodes a scene's samples, once. Meanwhile the speaker plays on with those that it has.
   * @param {Scene} scene
   */
  async load(scene) {
    if (!scene.mix) return null;
    if (this.#loading?.scene !== scene) {
      const earlier = this.#decoded;
      this.#decoded = new Map();
      this.#loading = { scene, mixer: loadMixer(scene, scene.mix, earlier, this.#decoded) };
    }
    return await this.#loading.mixer;
  }

  /** @param {Cue} cue */
  play(cue) {
    if (this.speaker) this.speaker.change(cue);
    else this.speaker = new Speaker(this.output, cue);
  }

  stop() {
    if (!this.speaker) return;
    this.speaker.stop();
    this.speaker = null;
    // A running context keeps a laptop awake.
    setTimeout(
      () => page.spinnerTransport?.isPlaying || page.spinnerAudioContext?.suspend(),
      REST_AFTER,
    );
  }
}
