// Answers what a stage says: where its branches stand, and where the user wants to go from it.

import { lab, textOf } from "./jupyter.js";
import { lightUp } from "./lights.js";
import { widgetOf } from "./outputs.js";
/** @import { NotebookPanel } from "./jupyter.js" */
/** @import { LiveNotebook } from "./live_notebook.js" */

/** @import { Place } from "./lights.js" */

/** Milliseconds. Most answers come sooner, and then nothing flickers. */
const OLD_VALUES_STAY = 200;

/**
 * @param {any} app
 * @param {HTMLElement} host The element in which stages appear.
 * @param {LiveNotebook} notebook
 * @param {() => NotebookPanel} view Gives the view of the notebook that the user works in.
 * @param {(stage: Element) => string | undefined} cellOf Gives a cell of the scene that it shows.
 */
export function followStages(app, host, notebook, view, cellOf) {
  /** @param {string} name @param {(detail: any, event: Event) => void} action */
  const on = (name, action) =>
    host.addEventListener(
      `spinner-stage-${name}`,
      (event) => action(/** @type {CustomEvent} */ (event).detail, event),
    );
  on("places", ({ places }, event) => showPlaces(notebook, isStale(event) ? [] : places));
  on("paused", (detail, event) => {
    const stage = /** @type {Element} */ (event.target), cellId = cellOf(stage);
    // Below sliders, the scene has other values than the page gives it.
    if (!cellId || isStale(event) || stage.closest(".jupyter-widgets")) return;
    if (detail.time === null) return showPlaces(notebook, detail.places);
    const values = showValues(notebook, detail.places, cellId, detail.time);
    if (!notebook.refresher.runsUnderWay) detail.neighbours = values; // A run may take long.
  });
  on("reveal", ({ cellId, file, line }) => {
    if (file) revealFile(app, view(), file, line);
    else revealCell(app, view(), cellId, line);
  });
  on("leave", ({ run }, event) => {
    event.preventDefault();
    leave(app, view(), run);
  });
}

/** A dimmed stage was made from other text. @param {Event} event */
function isStale(event) {
  return event.target instanceof Element && event.target.closest(".spinner-stale") !== null;
}

/**
 * @param {LiveNotebook} notebook @param {Place[]} places
 * @param {string} cellId @param {number} time
 */
async function showValues(notebook, places, cellId, time) {
  const timer = setTimeout(() => light(notebook, places), OLD_VALUES_STAY);
  const answer = await notebook.refresher.valuesAt(cellId, time);
  clearTimeout(timer);
  if (!answer) return {};
  /** @param {Place} place */
  const labelOf = ({ cellId, start, end }) =>
    answer.labels?.find((/** @type {Place} */ each) =>
      each.cellId === cellId && each.start === start && each.end === end
    );
  light(notebook, places.map((place) => labelOf(place) ?? place));
  return answer;
}

/** @param {LiveNotebook} notebook @param {Place[]} places */
export function showPlaces(notebook, places) {
  notebook.refresher.dropQuestion();
  light(notebook, places);
}

/** @param {LiveNotebook} notebook @param {Place[]} places */
function light(notebook, places) {
  for (const view of notebook.views) {
    for (const { model, editor } of view.content.widgets) {
      if (model?.type !== "code" || !editor) continue;
      const own = places.filter((place) => place.cellId === model.id);
      const sent = notebook.page.sent?.cell(model.id)?.text;
      const isAsPlayed = own.length && (sent ?? textOf(model)) === textOf(model);
      lightUp(editor, isAsPlayed ? own : []);
    }
  }
}

/** Shows a notebook that lies behind another tab. @param {any} app @param {NotebookPanel} view */
function bringToFront(app, view) {
  if (!view.isVisible) app.shell.activateById(view.id);
}

/** @param {any} app @param {NotebookPanel} view @param {string} cellId @param {number} line */
async function revealCell(app, view, cellId, line) {
  const cell = widgetOf(view, cellId);
  if (!cell) return;
  bringToFront(app, view);
  view.content.activeCellIndex = view.content.widgets.indexOf(cell);
  await view.content.scrollToCell(cell, "smart");
  await cell.ready;
  view.content.mode = "edit";
  goToLine(cell.editor, line);
}

/** @param {any} app @param {NotebookPanel} view @param {string} file @param {number} line */
async function revealFile(app, view, file, line) {
  const { contents } = app.serviceManager;
  const folder = lab.coreutils.PathExt.dirname(view.context.localPath);
  const path = lab.coreutils.PathExt.join(folder, file);
  const isThere = !path.startsWith("../") &&
    await contents.get(path, { content: false }).catch(() => null);
  if (!isThere) {
    const message = `${file} is not among the files that Jupyter shows, so it cannot be opened.`;
    return lab.apputils.Notification.warning(message, { autoClose: 5000 });
  }
  const options = { mode: "tab-after", ref: view.id };
  const opened = await app.commands.execute("docmanager:open", {
    path,
    factory: "Editor",
    options,
  });
  if (!opened) return; // Notebook 7 opens it in another tab of the browser.
  await opened.revealed;
  goToLine(opened.content.editor, line);
}

/** @param {any} editor @param {number} line */
function goToLine(editor, line) {
  editor.focus();
  editor.setCursorPosition({ line: Math.min(line, editor.lineCount) - 1, column: 0 });
}

/**
 * Gives the keyboard back to the notebook, and with it the key.
 * @param {any} app @param {NotebookPanel} view @param {boolean} run
 */
function leave(app, view, run) {
  bringToFront(app, view);
  const { node } = view.content.activeCell;
  view.content.mode = "command";
  node.focus({ preventScroll: true });
  const key = { key: "Enter", code: "Enter", keyCode: 13, shiftKey: true };
  if (run) {
    node.dispatchEvent(new KeyboardEvent("keydown", { ...key, bubbles: true, cancelable: true }));
  }
}
