// The page as the kernel is told it, and what is known of each cell's output.

import { fileOf, textOf } from "./jupyter.js";
/** @import { CellModel, Context } from "./jupyter.js" */

export class Page {
  /** @param {Context} context */
  constructor(context) {
    this.context = context;
    /**
     * The kernel's stamp for each output. It is kept by model and not by id, because reloading
     * a notebook brings other outputs under the same ids.
     * @type {WeakMap<CellModel, string>}
     */
    this.stamps = new WeakMap();
    /** @type {Set<string>} */
    this.idsRun = new Set();
    /** @type {Map<string, string>} The texts that the kernel was last sent, by id. */
    this.sentTexts = new Map();
    /** @type {object | null} The page as the kernel was last sent it. */
    this.sent = null;
  }

  /** @returns {CellModel[]} */
  get cells() {
    return Array.from(this.context.model?.cells ?? []);
  }

  /** @param {string} id */
  cellWithId(id) {
    return this.cells.find((cell) => cell.id === id);
  }

  /** Notes which cells have run, before a run clears that. @param {CellModel} cell */
  noteRun(cell) {
    if (cell.outputs?.length || cell.executionCount) this.idsRun.add(cell.id);
  }

  /** Returns the `spinner` part of a request's metadata. @param {string} task */
  describe(task) {
    const cells = this.cells.map((cell) => {
      this.noteRun(cell);
      const written = {
        id: cell.id,
        kind: cell.type,
        text: cell.type === "code" ? textOf(cell) : headingsIn(textOf(cell)),
        tags: cell.getMetadata("tags"),
      };
      if (task === "run") return written;
      return {
        ...written,
        stamp: this.stamps.get(cell),
        hadOutput: this.idsRun.has(cell.id),
      };
    });
    this.sentTexts = new Map(cells.map(({ id, text }) => [id, text]));
    return (this.sent = { task, notebook: this.context.path, file: fileOf(this.context), cells });
  }

  /** Returns what a kernel from before the page was sent understands. */
  order() {
    const withCode = this.cells.filter((cell) => cell.type === "code" && textOf(cell).trim());
    return withCode.map((cell) => cell.id);
  }
}

/** Keeps the fences too, inside which a `#` starts no heading. @param {string} markdown */
function headingsIn(markdown) {
  return markdown.split("\n").filter((line) => /^(#|```)/.test(line)).join("\n");
}
