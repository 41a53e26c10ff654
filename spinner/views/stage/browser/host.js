// Hands a player from a stage that leaves its cell or panel to the one that takes its place.

/** @import { Stage } from "./stage.js" */

/** @typedef {HTMLElement & {spinnerHost?: Host}} HostElement */

const LONGEST_GAP = 2000;

class Host {
  /** @type {Stage[]} By their order. One that has left keeps its seat for its successor. */
  #seats = [];
  /** @type {Set<Stage>} Those that have come since the user last did something here. */
  #newcomers = new Set();
  #height = 0;
  #isUsed = false;
  /** @type {(() => void) | null} */
  #releaseHeight = null;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    new MutationObserver(() => this.#reseat()).observe(element, { childList: true, subtree: true });
    new ResizeObserver(() => this.#measure()).observe(element);
  }

  /** @param {Stage} stage */
  admit(stage) {
    this.#seats.push(stage);
    this.#newcomers.add(stage);
    this.#reseat();
  }

  /** Takes the stages as they stand: the user is at one of them, so none is being replaced. */
  settle() {
    const present = this.#present();
    if (present.length) this.#seats = present;
    this.#newcomers.clear();
    this.#isUsed = true;
  }

  #present() {
    const roots = [...this.element.querySelectorAll(".spinner-stage")];
    return roots.flatMap((root) => this.#seats.filter((stage) => stage.root === root));
  }

  /** The old stage may leave before the new one comes, or after. */
  #reseat() {
    const present = this.#present();
    present.forEach((stage, order) => {
      const old = this.#seats[order];
      if (present.includes(old) || !this.#newcomers.delete(stage)) return;
      this.#newcomers.delete(old);
      this.#seats = this.#seats.filter((each) => each !== stage).with(order, stage);
      stage.succeed(old);
    });
    if (present.length) this.#releaseHeight?.();
    else if (this.#isUsed && this.#height) this.#awaitStage();
  }

  #measure() {
    if (this.#present().length) this.#height = this.element.offsetHeight;
  }

  /** Keeps the page from jumping between two stages, and gives up if no other comes. */
  #awaitStage() {
    const { style } = this.element, { minHeight } = style;
    const timer = setTimeout(() => {
      this.#releaseHeight?.();
      for (const stage of this.#seats) stage.withdrawPlaces();
    }, LONGEST_GAP);
    const height = this.#height;
    style.minHeight = `${height}px`;
    this.#height = 0;
    this.#releaseHeight = () => {
      clearTimeout(timer);
      style.minHeight = minHeight;
      this.#releaseHeight = null;
      if (this.#present().length) this.#height = height;
    };
  }
}

/** @param {HTMLElement} root */
export function hostOf(root) {
  /** @type {HostElement | null} */
  const element = root.closest(".spinner-stage-host, .jp-Cell");
  return element && (element.spinnerHost ??= new Host(element));
}
