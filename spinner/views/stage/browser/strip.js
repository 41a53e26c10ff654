// The whole scene from left to right: its sections, a lane for each disc, and a ruler.

/** @import { Curve } from "./motion.js" */
/** @import { Player } from "./player.js" */
/** @import { Stretch } from "./scene.js" */
/** @import { Stage } from "./stage.js" */
import { addElement, clockText, part, reserveHeight, setPressed, setText } from "./elements.js";
import { drawLanes } from "./lanes.js";
import { SHORTEST_LOOP } from "./loop.js";
import { clamp } from "./tables.js";

const RULER_STEPS = [
  ...[10, 20, 50, 100, 200, 500],
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count * 1000, count * 60_000]),
  ...[1, 2, 4, 8, 24].map((hours) => hours * 3_600_000),
].sort((one, other) => one - other);
const PIXELS_PER_MARK = 64;
/** A pointer that moves fewer pixels than this has clicked. */
const SHORTEST_DRAG = 4;

export class Strip {
  /**
   * @param {Stage} stage
   * @param {Curve[]} positions
   */
  constructor(stage, positions) {
    const { scene, shadow } = stage;
    this.scene = scene;
    this.element = part(shadow, "strip");
    this.ruler = part(shadow, "ruler");
    this.playhead = part(shadow, "playhead");
    this.looped = part(shadow, "looped");
    this.scrub = /** @type {HTMLInputElement} */ (part(shadow, "scrub"));
    Object.assign(this.scrub, { min: scene.start, max: scene.end });
    this.scrub.oninput = () => stage.player.seek(Number(this.scrub.value));

    this.sections = scene.sections.map((section, index) => {
      const button = addElement(part(shadow, "sections"), "button", section.name);
      button.className = "section";
      button.title = `Loop ${section.name}, ${clockText(section.start)} to ${
        clockText(section.end)
      }`;
      button.onclick = () => stage.player.setLoop(stage.player.looped === index ? null : index);
      this.#place(button, section);
      return button;
    });
    this.currentName = part(shadow, "current-name");
    reserveHeight(part(shadow, "heading"), scene.sections.map(({ name }) => name));
    this.ruler.onpointerdown = (event) => this.#drag(event, stage);
    part(shadow, "track").onpointerdown = (event) => this.#scrubFrom(event, stage);

    const canvas = /** @type {HTMLCanvasElement} */ (part(shadow, "lanes"));
    new ResizeObserver(() => {
      if (!canvas.clientWidth) return;
      drawLanes(canvas, scene, positions);
      this.#drawRuler();
    }).observe(canvas);
  }

  /** @param {number} time */
  showTime(time) {
    this.scrub.value = `${time}`;
    this.playhead.style.left = this.#percent(time - this.scene.start);
    const { sections } = this.scene;
    const current = sections.findIndex(({ start, end }) => time >= start && time < end);
    this.sections.forEach((button, index) => button.classList.toggle("current", index === current));
    setText(this.currentName, sections[current]?.name ?? "");
  }

  /** @param {Player} player */
  showChoices({ looped, loop, time }) {
    this.sections.forEach((button, index) => setPressed(button, looped === index));
    this.#showLoop(looped === "all" ? null : loop);
    this.scrub.ariaValueText = clockText(time);
  }

  /** @param {Stretch | null} loop */
  #showLoop(loop) {
    this.looped.hidden = !loop;
    if (loop) this.#place(this.looped, loop);
  }

  /** @param {number} length */
  #percent(length) {
    return `${(100 * length) / (this.scene.end - this.scene.start)}%`;
  }

  /**
   * @param {HTMLElement} element
   * @param {Stretch} stretch
   */
  #place({ style }, { start, end }) {
    style.left = this.#percent(start - this.scene.start);
    style.width = this.#percent(end - start);
  }

  #drawRuler() {
    const { start, end } = this.scene;
    const least = ((end - start) * PIXELS_PER_MARK) / this.ruler.clientWidth;
    const step = RULER_STEPS.find((each) => each >= least) ?? least;
    const decimals = step < 100 ? 2 : step < 1000 ? 1 : 0;
    this.ruler.replaceChildren();
    for (let time = Math.ceil(start / step) * step; time < end - least * 0.6; time += step) {
      const mark = addElement(this.ruler, "span", clockText(time, decimals));
      mark.style.left = this.#percent(time - start);
    }
  }

  /** @param {PointerEvent} event */
  #timeAt({ clientX }) {
    const { start, end } = this.scene, { left, width } = this.ruler.getBoundingClientRect();
    return Math.round(start + clamp((clientX - left) / width, 0, 1) * (end - start));
  }

  /**
   * The slider itself serves only the keyboard: an iPad moves one only by its knob.
   * @param {PointerEvent} down
   * @param {Stage} stage
   */
  #scrubFrom(down, stage) {
    if (down.button) return;
    const track = part(stage.shadow, "track");
    const seek = (/** @type {PointerEvent} */ event) => stage.player.seek(this.#timeAt(event));
    seek(down);
    track.setPointerCapture(down.pointerId);
    track.onpointermove = seek;
    track.onlostpointercapture = () => (track.onpointermove = null);
  }

  /**
   * On the ruler, a drag chooses a loop and a click moves the playhead.
   * @param {PointerEvent} down
   * @param {Stage} stage
   */
  #drag(down, stage) {
    if (down.button) return;
    const { ruler } = this, timeAt = this.#timeAt.bind(this);
    const stretchTo = (/** @type {PointerEvent} */ event) => {
      const [start, end] = [timeAt(down), timeAt(event)].sort((one, other) => one - other);
      const isDrag = Math.abs(event.clientX - down.clientX) >= SHORTEST_DRAG;
      return isDrag && end - start >= SHORTEST_LOOP ? { start, end } : null;
    };
    ruler.setPointerCapture(down.pointerId);
    ruler.onpointermove = (event) => this.#showLoop(stretchTo(event));
    ruler.onpointerup = (event) => {
      const stretch = stretchTo(event);
      if (stretch) stage.player.setLoop(stretch);
      else stage.player.seek(timeAt(event));
    };
    ruler.onlostpointercapture = () => {
      ruler.onpointermove = ruler.onpointerup = null;
      this.showChoices(stage.player);
    };
  }
}
