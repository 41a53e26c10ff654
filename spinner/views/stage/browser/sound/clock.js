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
/** Firefox freezes the tab if it is asked while it opens the device, which no state shows. */
const MAY_ASK_FOR_LATENCY = !/\bGecko\/\d/.test(navigator.userAgent);

export class AudioClock {
  #seconds = 0;
  #readAt = 0;

  /** @param {AudioContext} context */
  constructor(context) {
    this.context = context;
  }

  get heard() {
    const { currentTime, baseLatency = 0 } = this.context;
    const outputLatency = (MAY_ASK_FOR_LATENCY && this.context.outputLatency) || 0;
    const now = performance.now(), guess = this.#seconds + (PACE * (now - this.#readAt)) / 1000;
    this.#seconds = Math.min(Math.max(guess, currentTime - MOST_LAG), currentTime);
    this.#readAt = now;
    return this.#seconds - Math.min(baseLatency + outputLatency, MOST_LATENCY);
  }
}
