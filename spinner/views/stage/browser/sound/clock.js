// The second of an audio context that is being heard.
//
// `getOutputTimestamp` would tell that, but WebKit's is wrong by a factor of the sample rate. So
// only `currentTime` is trusted. It moves in steps, and the page's clock fills the time between.

/** How far the smooth time may fall behind `currentTime`, in seconds. */
const MOST_LAG = 0.1;
/** The smooth time runs a little fast, so that it makes up for what it has lost. */
const PACE = 1.01;
/** Wireless headphones take up to this many seconds. A browser that claims more is wrong. */
const MOST_LATENCY = 0.5;

export class AudioClock {
  #seconds = 0;
  #readAt = 0;
  #latency = 0;
  #madeAt;

  /** @param {AudioContext} context */
  constructor(context) {
    this.context = context;
    this.#madeAt = context.currentTime;
  }

  get heard() {
    const { currentTime, state } = this.context;
    // Firefox hangs if it is asked for the latency while it is still opening the device.
    if (state === "running" && currentTime > this.#madeAt) {
      const { baseLatency = 0, outputLatency = 0 } = this.context;
      this.#latency = Math.min(baseLatency + outputLatency, MOST_LATENCY);
    }
    const now = performance.now(), guess = this.#seconds + (PACE * (now - this.#readAt)) / 1000;
    this.#seconds = Math.min(Math.max(guess, currentTime - MOST_LAG), currentTime);
    this.#readAt = now;
    return this.#seconds - this.#latency;
  }
}
