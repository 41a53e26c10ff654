// The stage's keys, and the way back to Jupyter.

/** @import { Stage } from "./stage.js" */
import { announce } from "./elements.js";
import { SHORTEST_LOOP } from "./loop.js";

/** Without this attribute, JupyterLab takes M and the arrows for itself. */
const OWN_KEYS = "data-lm-suppress-shortcuts";

/** @param {Stage} stage */
export function connectKeyboard(stage) {
  stage.root.setAttribute(OWN_KEYS, "true");
  stage.element.addEventListener("focusin", () => stage.root.setAttribute(OWN_KEYS, "true"));
  // An exported page holds nothing but the stage, so it needs no click first.
  const listener = stage.root.closest(".spinner-stage-page") ? document : stage.element;
  listener.onkeydown = (/** @type {KeyboardEvent} */ event) => {
    const isRun = event.key === "Enter" && event.shiftKey;
    if (isRun || event.key === "Escape") return leave(stage, event, isRun);
    // Some keyboards need Alt for a bracket.
    const isShortcut = event.ctrlKey || event.metaKey || event.altKey;
    const action = isShortcut && !(event.altKey && "[]".includes(event.key))
      ? undefined
      : actionFor(stage, event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
}

/**
 * @param {Stage} stage
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function actionFor(stage, { key, code, shiftKey }) {
  const { controls, player, scene } = stage;
  const { time } = player, step = shiftKey ? 10_000 : 1000;
  const disc = Number(/^Digit([1-9])$/.exec(code)?.[1]);
  if (disc && !"[]".includes(key) && scene.discs.some((each) => each.number === disc)) {
    return () => scene.mix && (shiftKey ? player.toggleMute(disc) : player.toggleSolo(disc));
  }
  const loop = player.loop ?? scene;
  const loopBetween = (/** @type {number} */ start, /** @type {number} */ end) => {
    if (end - start >= SHORTEST_LOOP) player.setLoop({ start, end });
  };
  const section = scene.sections.findLastIndex(({ start }) => start <= time);
  return {
    " ": () => controls.play.click(),
    l: () => controls.loop.click(),
    m: () => controls.mute.click(),
    f: () => controls.fullScreen.click(),
    r: () => stage.readOut(),
    s: () => section >= 0 && player.setLoop(player.looped === section ? null : section),
    "[": () => loopBetween(time, loop.end > time ? loop.end : scene.end),
    "]": () => loopBetween(loop.start < time ? loop.start : scene.start, time),
    ",": () => stage.moments.step(-1),
    ".": () => stage.moments.step(1),
    arrowleft: () => player.seek(time - step),
    arrowright: () => player.seek(time + step),
    arrowup: () => controls.stepRate(1),
    arrowdown: () => controls.stepRate(-1),
    home: () => player.seek(scene.start),
    end: () => player.seek(scene.end),
  }[key.toLowerCase()];
}

/**
 * @param {Stage} stage
 * @param {KeyboardEvent} event
 * @param {boolean} run
 */
function leave({ root, shadow }, event, run) {
  if (shadow.fullscreenElement) {
    document.exitFullscreen();
    if (!run) return;
  }
  if (!announce(root, "leave", { run })) {
    event.preventDefault();
    event.stopPropagation();
    return;
  }
  // Nobody has taken it, so the page gets the focus and the key.
  root.removeAttribute(OWN_KEYS);
  /** @type {HTMLElement | null} */ (shadow.activeElement)?.blur();
  const around = root.closest(".jp-Cell") ?? root.closest("[tabindex]");
  /** @type {HTMLElement | null} */ (around)?.focus({ preventScroll: true });
}
