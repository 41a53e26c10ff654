// Remembers which control had the keyboard when a stage was removed, for the stage that follows.

export class Focus {
  /** @type {Element | null} */
  #held = null;

  /** @param {ShadowRoot} shadow */
  constructor(shadow) {
    this.shadow = shadow;
    shadow.addEventListener("focusin", () => (this.#held = shadow.activeElement));
    // A removal may also send this, just before it happens.
    shadow.addEventListener("focusout", () =>
      queueMicrotask(() => {
        if (shadow.host.isConnected) this.#held = shadow.activeElement;
      }));
  }

  /** Returns the class of the control that had the keyboard, and its order among its kind. */
  get control() {
    if (!this.#held) return null;
    const kind = `.${this.#held.classList[0]}`;
    return { kind, order: [...this.shadow.querySelectorAll(kind)].indexOf(this.#held) };
  }

  /**
   * Takes the keyboard, unless the user has gone elsewhere meanwhile.
   * @param {Focus} old
   */
  takeFrom({ control }) {
    if (!control || !(document.activeElement?.contains(this.shadow.host) ?? true)) return;
    const same = this.shadow.querySelectorAll(control.kind)[control.order];
    for (const element of [this.shadow.querySelector(".stage"), same]) {
      /** @type {HTMLElement | undefined} */ (element)?.focus({ preventScroll: true });
    }
  }
}
