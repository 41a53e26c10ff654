// What each code cell wears: its number, and whether it is edited or its output is out of date.

import { textOf } from "./jupyter.js";
/** @import { CellModel, NotebookPanel } from "./jupyter.js" */

/**
 * In a cell's metadata, a list with "edited" or "stale", so that the marks outlive a reload. From
 * "unrun", nbval knows that a cell without outputs was not added after the notebook was saved.
 */
export const STORED = "spinner_marks";

export class Marks {
  /** @param {Set<NotebookPanel>} views */
  constructor(views) {
    this.views = views;
    /** Other kernels' notebooks get no marks. */
    this.isOn = false;
    /** @type {Set<string>} */
    this.staleIds = new Set();
    /** @type {Map<string, string>} The text that made each output, by id, where it is known. */
    this.textsRun = new Map();
    /** @type {Map<string, string>} The text of each edited cell, by id. */
    this.textsEdited = new Map();
  }

  /** @param {CellModel} cell */
  watch(cell) {
    const { id } = cell;
    // Moving a cell makes a new model of it, which keeps its marks.
    const isKnown = (this.textsEdited.get(id) ?? this.textsRun.get(id)) === textOf(cell);
    if (!isKnown) this.restore(cell);
    /** @param {unknown} _ @param {{sourceChange?: unknown}} change */
    const onChange = (_, { sourceChange }) => {
      if (!sourceChange) return;
      const wasEdited = this.textsEdited.delete(id);
      if (textOf(cell) !== this.textsRun.get(id)) this.textsEdited.set(id, textOf(cell));
      if (wasEdited !== this.textsEdited.has(id)) this.show(new Set([cell]));
    };
    cell.sharedModel.changed.connect(onChange);
  }

  /** Writes a cell's marks into the notebook. @param {CellModel} cell */
  store(cell) {
    const marks = [
      ...(this.textsEdited.has(cell.id) && cell.outputs.length ? ["edited"] : []),
      ...(this.staleIds.has(cell.id) ? ["stale"] : []),
      ...(cell.executionCount || cell.outputs.length || !textOf(cell).trim() ? [] : ["unrun"]),
    ];
    if (`${marks}` === `${cell.getMetadata(STORED) ?? []}`) return;
    if (marks.length) cell.setMetadata(STORED, marks);
    else cell.deleteMetadata(STORED);
  }

  /** @param {CellModel} cell */
  restore(cell) {
    const stored = [cell.getMetadata(STORED)].flat();
    this.textsRun.delete(cell.id);
    this.textsEdited.delete(cell.id);
    (stored.includes("edited") ? this.textsEdited : this.textsRun).set(cell.id, textOf(cell));
    this.staleIds[stored.includes("stale") ? "add" : "delete"](cell.id);
  }

  /** @param {CellModel} cell */
  noteRun(cell) {
    this.textsRun.set(cell.id, textOf(cell));
    this.textsEdited.delete(cell.id);
    this.noteFresh([cell]);
  }

  /** @param {CellModel[]} cells */
  noteFresh(cells) {
    for (const cell of cells) {
      this.staleIds.delete(cell.id);
      if (cell.getMetadata(STORED)) this.store(cell); // Or a copy of it would bear the old marks.
    }
    this.show(new Set(cells));
  }

  /** @param {string[]} ids */
  dim(ids) {
    this.staleIds = new Set(ids);
    this.show();
  }

  /** @param {Set<CellModel>} [only] The cells whose marks have changed, if not all. */
  show(only) {
    for (const view of this.views) {
      for (const [index, { model, node }] of view.content.widgets.entries()) {
        if (model?.type !== "code" || (only && !only.has(model))) continue;
        // A shared notebook is saved by the server, at any moment.
        if (this.isOn && view.model.collaborative) this.store(model);
        node.classList.toggle("spinner-cell", this.isOn);
        node.classList.toggle("spinner-stale", this.isOn && this.staleIds.has(model.id));
        node.classList.toggle("spinner-edited", this.isOn && this.textsEdited.has(model.id));
        node.style.setProperty("--spinner-cell-name", `"cell ${index + 1}"`);
      }
    }
  }
}
