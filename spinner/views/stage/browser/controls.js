// The row of buttons under the strip.

/** @import { Player } from "./player.js" */
/** @import { Stage } from "./stage.js" */
import { clockText, part, setPressed, setText } from "./elements.js";
import { clamp } from "./tables.js";

/** The milliseconds for which the full screen shows its buttons after a touch or a mouse move. */
const BUTTONS_STAY = 3000;

export class Controls {
  #hiding = 0;

  /** @param {Stage} stage */
  constructor(stage) {
    const { scene, shadow } = stage;
    this.moments = stage.moments;
    this.play = part(shadow, "play");
    this.loop = part(shadow, "loop");
    this.mute = part(shadow, "mute");
    this.clock = part(shadow, "clock");
    this.fullScreen = part(shadow, "full-screen");
    this.rate = /** @type {HTMLSelectElement} */ (part(shadow, "rate"));

    setText(part(shadow, "length"), `/ ${clockText(scene.end)}`);
    this.mute.hidden = !scene.mix;
    this.fullScreen.hidden = !document.fullscreenEnabled;
    this.play.onclick = () => (stage.player.isPlaying ? stage.player.pause() : stage.player.play());
    part(shadow, "previous").onclick = () => this.moments.step(-1);
    part(shadow, "next").onclick = () => this.moments.step(1);
    this.loop.onclick = () => stage.player.setLoop(stage.player.loop ? null : "all");
    this.mute.onclick = () => scene.mix && stage.player.setMuted(!stage.player.isMuted);
    this.rate.onchange = () => stage.player.setRate(Number(this.rate.value));
    this.fullScreen.onclick = () => {
      if (shadow.fullscreenElement) return document.exitFullscreen();
      stage.element.focus({ preventScroll: true }); // A button with the focus would not fade.
      if (document.fullscreenEnabled) stage.element.requestFullscreen();
    };
    stage.element.onpointerdown = stage.element.onpointermove = () => {
      stage.element.classList.add("pointed-at");
      clearTimeout(this.#hiding);
      this.#hiding = setTimeout(() => stage.element.classList.remove("pointed-at"), BUTTONS_STAY);
    };
    stage.element.onfullscreenchange = () => {
      this.fullScreen.ariaLabel = shadow.fullscreenElement ? "Leave full screen" : "Full screen";
    };
  }

  /** @param {number} by How many of the rates to go up. */
  stepRate(by) {
    this.rate.selectedIndex = clamp(this.rate.selectedIndex + by, 0, this.rate.length - 1);
    this.rate.dispatchEvent(new Event("change"));
  }

  /** @param {number} time */
  showTime(time) {
    setText(this.clock, clockText(time, time === this.moments.reached ? 3 : 1));
  }

  /** @param {Player} player */
  showChoices({ isPlaying, isMuted, loop, rate }) {
    this.play.classList.toggle("playing", isPlaying);
    this.play.ariaLabel = isPlaying ? "Pause" : "Play";
    setPressed(this.loop, Boolean(loop));
    setPressed(this.mute, isMuted);
    this.rate.value = `${rate}`;
  }
}
