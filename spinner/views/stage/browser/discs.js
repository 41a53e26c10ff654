// The wheels, with their captions and their buttons for solo and mute.

/** @import { Curve } from "./motion.js" */
/** @import { Player } from "./player.js" */
/** @import { Disc, Statement } from "./scene.js" */
/** @import { Stage } from "./stage.js" */
import { announce, part, reserveHeight, setPressed, setText } from "./elements.js";
import { Steps } from "./tables.js";

/** In the wheel's drawing, the rim's inner edge is at 91.5. */
const FACE_RADIUS = 88, FACE_LINE = 1.6;

/** @param {number} number */
function brief(number) {
  return Math.abs(number) < 1e4 ? number.toFixed(2) : number.toPrecision(2);
}

/** @param {number} disc @param {number} position @param {number} speed */
function stateInWords(disc, position, speed) {
  const place = Number(brief(position)), pace = Number(brief(Math.abs(speed)));
  if (!pace) return `Disc ${disc} rests at ${place}.`;
  const way = speed < 0 ? "backwards" : "forwards";
  return `Disc ${disc} is at ${place}, and turns ${way} at ${pace} rev/s.`;
}

/** @param {Statement} statement */
function whereOf([, source, line]) {
  return `${source}:${line}`;
}

export class DiscView {
  /** @type {Statement | null} */
  statement = null;

  /**
   * @param {Stage} stage
   * @param {Disc} disc
   * @param {Curve} position
   */
  constructor(stage, disc, position) {
    const template = /** @type {HTMLTemplateElement} */ (part(stage.shadow, "disc-template"));
    this.figure = /** @type {HTMLElement} */ (part(template.content, "disc").cloneNode(true));
    this.disc = disc;
    this.position = position;
    this.captions = new Steps(disc.captions);
    this.wheel = part(this.figure, "wheel");
    this.speed = part(this.figure, "speed");
    this.state = part(this.figure, "state");
    this.caption = /** @type {HTMLButtonElement} */ (part(this.figure, "caption"));
    this.solo = part(this.figure, "solo-disc");
    this.mute = part(this.figure, "mute-disc");

    this.figure.ariaLabel = `Disc ${disc.number}`;
    this.figure.style.setProperty("--colour", disc.colour);
    setText(part(this.figure, "number"), `${disc.number}`);
    const statements = disc.captions.statements.filter((each) => each !== null);
    reserveHeight(part(this.figure, "statement"), statements.map(([text]) => text));
    reserveHeight(part(this.figure, "origin"), statements.map(whereOf));
    if (disc.face) this.#drawFace(disc.face);
    this.solo.hidden = this.mute.hidden = !disc.voice;
    this.solo.ariaLabel = this.solo.title = `Solo disc ${disc.number}`;
    this.mute.ariaLabel = this.mute.title = `Mute disc ${disc.number}`;
    this.solo.onclick = () => stage.player.toggleSolo(disc.number);
    this.mute.onclick = () => stage.player.toggleMute(disc.number);
    this.caption.onclick = () => {
      const [, , line, home] = this.#statementAt(stage.player.time) ?? [];
      if (home) announce(stage.root, "reveal", { ...home, line });
    };
    part(stage.shadow, "discs").append(this.figure);
  }

  /** @param {number} time */
  showTime(time) {
    const position = this.position.at(time), speed = this.position.speedAt(time);
    const pace = Math.abs(speed), sign = pace < 0.005 ? "" : speed < 0 ? "−" : "+";
    this.wheel.style.transform = `rotate(${(position - Math.floor(position)) * 360}deg)`;
    this.wheel.style.setProperty("--energy", Math.sqrt(pace / (pace + 1.5)).toFixed(2));
    this.wheel.classList.toggle("backwards", speed < 0);
    setText(this.speed, `${sign}${brief(pace)} rev/s`);
    setText(this.state, stateInWords(this.disc.number, position, speed));

    const statement = this.#statementAt(time);
    if (statement === this.statement) return;
    this.statement = statement;
    const [text = "", , , home] = statement ?? [];
    setText(part(this.caption, "source"), text);
    setText(part(this.caption, "where"), statement ? whereOf(statement) : "");
    this.caption.disabled = !statement;
    this.caption.classList.toggle("link", Boolean(home));
  }

  /**
   * @param {Player} player
   * @param {number[]} heardDiscs
   */
  showChoices(player, heardDiscs) {
    const { number } = this.disc;
    setPressed(this.solo, player.soloDiscs.has(number));
    setPressed(this.mute, player.mutedDiscs.has(number));
    this.figure.classList.toggle("unheard", !!this.disc.voice && !heardDiscs.includes(number));
  }

  /** @param {number} time */
  #statementAt(time) {
    return this.disc.captions.statements[this.captions.at(time)];
  }

  /** @param {{path: string, radius: number}} face */
  #drawFace({ path, radius }) {
    const face = part(this.figure, "spokes");
    face.setAttribute("class", "face");
    face.setAttribute("d", path);
    face.setAttribute("transform", `scale(${FACE_RADIUS / radius})`);
    face.setAttribute("stroke-width", `${(FACE_LINE * radius) / FACE_RADIUS}`);
    this.wheel.classList.add("with-face");
  }
}

/**
 * Tells the style sheet how many discs stand in a row: in a wide stage and on the full screen.
 * @param {HTMLElement} grid
 * @param {number} count
 */
export function arrangeDiscs(grid, count) {
  const columns = count <= 6 ? count : Math.min(Math.ceil(Math.sqrt(count * 2.5)), 12);
  grid.style.setProperty("--columns", `${columns}`);
  grid.classList.toggle("crowded", columns > 6);
  const pitchWith = (/** @type {number} */ across) =>
    Math.min(screen.width / across, screen.height / Math.ceil(count / across));
  let best = 1;
  for (let across = 2; across <= count; across++) {
    if (pitchWith(across) > pitchWith(best)) best = across;
  }
  grid.style.setProperty("--screen-columns", `${best}`);
  grid.style.setProperty("--screen-rows", `${Math.ceil(count / best)}`);
}
