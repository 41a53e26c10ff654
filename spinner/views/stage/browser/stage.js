// One stage on the page. It shows what its player does, and tells the page around it.

/** @import { Place } from "./places.js" */
/** @import { Scene } from "./scene.js" */
import { Controls } from "./controls.js";
import { arrangeDiscs, DiscView } from "./discs.js";
import { addElement, announce, part, setText } from "./elements.js";
import { Focus } from "./focus.js";
import { hostOf } from "./host.js";
import { connectKeyboard } from "./keyboard.js";
import { Moments } from "./moments.js";
import { positionCurve } from "./motion.js";
import { placeFinder } from "./places.js";
import { Player } from "./player.js";
import { Strip } from "./strip.js";

export class Stage {
  /** @type {Place[] | null} Those last announced. Null until the stage is played or scrubbed. */
  places = null;
  /** @type {number | null} The millisecond last announced. Null while it plays. */
  #pausedAt = null;
  #frame = 0;
  /** @type {HTMLElement[]} */
  #ancestors = [];

  /**
   * @param {HTMLElement} root
   * @param {Scene} scene
   * @param {string} markup
   */
  constructor(root, scene, markup) {
    this.root = root;
    this.scene = scene;
    this.shadow = root.attachShadow({ mode: "open" });
    this.shadow.innerHTML = markup;
    this.element = part(this.shadow, "stage");
    setText(part(this.shadow, "description"), scene.description);
    this.player = new Player(scene);
    this.placesAt = placeFinder(scene.places);

    const positions = scene.discs.map((disc) => positionCurve(disc, scene.start));
    this.discs = scene.discs.map((disc, index) => new DiscView(this, disc, positions[index]));
    arrangeDiscs(part(this.shadow, "discs"), scene.discs.length);
    this.strip = new Strip(this, positions);
    this.moments = new Moments(this);
    this.controls = new Controls(this);
    this.focus = new Focus(this.shadow);
    connectKeyboard(this);
    for (const note of scene.notes) this.onTrouble(note);

    this.host = hostOf(root);
    for (let up = root.parentElement; up; up = up.parentElement) this.#ancestors.push(up);
    this.#attend();
    this.host?.admit(this);
  }

  /**
   * Takes over the player of the stage whose place this one takes.
   * @param {Stage} old
   */
  succeed(old) {
    this.player = old.player;
    this.player.changeScene(this.scene);
    this.#attend();
    this.focus.takeFrom(old.focus);
    if (old.places && !this.player.isAnotherPlaying) this.announceAgain();
  }

  /** Tells the page the places and the paused time, even if they have not changed. */
  announceAgain() {
    this.#announcePlaces(true);
  }

  /** For a stage that has left the page, perhaps with its whole cell. */
  withdrawPlaces() {
    const nearest = this.#ancestors.find((element) => element.isConnected);
    if (nearest && this.places?.length && !this.player.isAnotherPlaying) {
      announce(nearest, "places", { places: [] });
    }
    this.places = null;
  }

  onCommand() {
    if (this.isGone()) {
      this.withdrawPlaces();
    } else {
      this.host?.settle();
      // Another stage may have lit its own places while this one was paused.
      this.#announcePlaces(this.player.isPlaying && !this.#frame);
    }
    this.#showChoices();
  }

  onPulse() {
    this.#announcePlaces(false);
  }

  /** @param {string} text */
  onTrouble(text) {
    const notes = part(this.shadow, "notes");
    if (![...notes.children].some((note) => note.textContent === text)) {
      addElement(notes, "p", text);
    }
  }

  /** Has a screen reader say each disc's state at the playhead. */
  readOut() {
    const states = this.discs.map((disc) => disc.state.textContent);
    const words = [`At ${this.controls.clock.textContent}.`, ...states].join(" ");
    part(this.shadow, "readout").replaceChildren(words); // A new node is read even if it is alike.
  }

  /** JupyterLab only hides a code cell that is out of view. One that it takes out is deleted. */
  isGone() {
    return !this.root.isConnected;
  }

  #attend() {
    this.player.listener = this;
    Object.assign(this.root, { spinnerStage: this.player });
    this.#showChoices();
  }

  #showChoices() {
    const { player } = this, { heardDiscs } = player;
    for (const disc of this.discs) disc.showChoices(player, heardDiscs);
    this.strip.showChoices(player);
    this.controls.showChoices(player);
    cancelAnimationFrame(this.#frame);
    this.#showTime();
  }

  #showTime() {
    const { time, isPlaying, listener } = this.player;
    if (listener !== this) return;
    for (const view of [...this.discs, this.strip, this.controls]) view.showTime(time);
    this.#frame = isPlaying ? requestAnimationFrame(() => this.#showTime()) : 0;
  }

  /** @param {boolean} evenIfUnchanged */
  #announcePlaces(evenIfUnchanged) {
    const places = this.placesAt(this.player.time), last = this.places;
    const isSame = last?.length === places.length && places.every((each, n) => each === last[n]);
    this.places = places;
    const isNews = evenIfUnchanged || !isSame;
    if (isNews) announce(this.root, "places", { places });
    const time = this.player.isPlaying ? null : Math.floor(this.player.time);
    if (time === this.#pausedAt && (time === null || !isNews)) return;
    const detail = { time: this.#pausedAt = time, places, neighbours: undefined };
    announce(this.root, "paused", detail);
    this.moments.neighbours = detail.neighbours;
  }
}
