// What each code cell wears: its number, and whether it is edited or its output is out of date.

import { textOf } from "./jupyter.js";
/** @import { CellModel, NotebookPanel } from "./jupyter.js" */

export class Marks {
  /** @param {Set<NotebookPanel>} views */
  constructor(views) {
    this.views = views;
    /** Other kernels' notebooks get no marks. */
    this.isOn = false;
    /** @type {Set<string>} */
    this.staleIds = new Set();
    /** @type {Map<string, string>} The text as it was run or opened, by id. */
    this.textsRun = new Map();
    /** @type {Map<string, string>} The text of each edited cell, by id. */
    this.textsEdited = new Map();
  }

  /** @param {CellModel} cell */
  watch(cell) {
    const { id } = cell;
    // Moving a cell makes a new model of it, which is still edited.
    if (this.textsEdited.get(id) !== textOf(cell)) this.noteText(cell);
    /** @param {unknown} _ @param {{sourceChange?: unknown}} change */
    const onChange = (_, { sourceChange }) => {
      if (!sourceChange) return;
      const wasEdited = this.textsEdited.delete(id);
      if (textOf(cell) !== this.textsRun.get(id)) this.textsEdited.set(id, textOf(cell));
      if (wasEdited !== this.textsEdited.has(id)) this.show();
    };
    cell.sharedModel.changed.connect(onChange);
  }

  /** @param {CellModel} cell */
  noteRun(cell) {
    this.noteText(cell);
    this.noteFresh(cell.id);
  }

  /** @param {CellModel} cell */
  noteText(cell) {
    this.textsRun.set(cell.id, textOf(cell));
    this.textsEdited.delete(cell.id);
  }

  /** @param {string} id */
  noteFresh(id) {
    this.staleIds.delete(id);
    this.show();
  }

  /** @param {string[]} ids */
  dim(ids) {
    this.staleIds = new Set(ids);
    this.show();
  }

  show() {
    for (const view of this.views) {
      for (const [index, { model, node }] of view.content.widgets.entries()) {
        if (model?.type !== "code") continue;
        node.classList.toggle("spinner-cell", this.isOn);
        node.classList.toggle("spinner-stale", this.isOn && this.staleIds.has(model.id));
        node.classList.toggle("spinner-edited", this.isOn && this.textsEdited.has(model.id));
        node.style.setProperty("--spinner-cell-name", `"cell ${index + 1}"`);
      }
    }
  }
}
