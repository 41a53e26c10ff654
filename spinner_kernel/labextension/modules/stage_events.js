// Answers what a stage says: where its branches stand, and where the user wants to go from it.

import { textOf } from "./jupyter.js";
import { lightUp } from "./lights.js";
import { widgetOf } from "./outputs.js";
/** @import { NotebookPanel } from "./jupyter.js" */
/** @import { LiveNotebook } from "./live_notebook.js" */

/** @typedef {{cellId: string, start: number, end: number}} Place Offsets count code points. */

/**
 * @param {HTMLElement} host The element in which stages appear.
 * @param {NotebookPanel} view
 * @param {LiveNotebook} notebook
 */
export function followStages(host, view, notebook) {
  /** @param {string} name @param {(detail: any, event: Event) => void} action */
  const on = (name, action) =>
    host.addEventListener(
      `spinner-stage-${name}`,
      (event) => action(/** @type {CustomEvent} */ (event).detail, event),
    );
  on("places", ({ places }, event) => showPlaces(notebook, isStale(event) ? [] : places));
  on("reveal", ({ cellId, line }) => reveal(view, cellId, line));
  on("leave", ({ run }, event) => {
    event.preventDefault();
    leave(view, run);
  });
}

/** A dimmed stage was made from other text. @param {Event} event */
function isStale(event) {
  return event.target instanceof Element && event.target.closest(".spinner-stale") !== null;
}

/** @param {LiveNotebook} notebook @param {Place[]} places */
export function showPlaces(notebook, places) {
  for (const view of notebook.views) {
    for (const { model, editor } of view.content.widgets) {
      if (model?.type !== "code" || !editor) continue;
      const own = places.filter((place) => place.cellId === model.id);
      const sent = notebook.page.sentTexts.get(model.id);
      const isAsPlayed = own.length && (sent ?? textOf(model)) === textOf(model);
      lightUp(editor, isAsPlayed ? own : []);
    }
  }
}

/** @param {NotebookPanel} view @param {string} cellId @param {number} line */
async function reveal(view, cellId, line) {
  const cell = widgetOf(view, cellId);
  if (!cell) return;
  view.content.activeCellIndex = view.content.widgets.indexOf(cell);
  await view.content.scrollToCell(cell, "smart");
  await cell.ready;
  view.content.mode = "edit";
  cell.editor.focus();
  cell.editor.setCursorPosition({ line: Math.min(line, cell.editor.lineCount) - 1, column: 0 });
}

/** Gives the keyboard back to the notebook, and with it the key. @param {NotebookPanel} view @param {boolean} run */
function leave(view, run) {
  const { node } = view.content.activeCell;
  view.content.mode = "command";
  node.focus({ preventScroll: true });
  const key = { key: "Enter", code: "Enter", keyCode: 13, shiftKey: true };
  if (run) {
    node.dispatchEvent(new KeyboardEvent("keydown", { ...key, bubbles: true, cancelable: true }));
  }
}
