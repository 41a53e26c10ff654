// The page as the kernel is told it, and the records that the kernel's answers leave in its cells.

import { fileOf, textOf } from "./jupyter.js";
import {
  CodeHashes,
  fits,
  hashOfCode,
  hasRun,
  isEdited,
  recordsOnOpening,
  UNKNOWN,
  unrunRecord,
} from "./records.js";
/** @import { CellModel, Context } from "./jupyter.js" */
/** @import { CodeCell, OutputRecord } from "./records.js" */

/**
 * What the kernel says of new outputs. An older one says less.
 * @typedef {{stamp?: string, first?: string, readFiles?: boolean, count?: number}} Made
 */
/** @typedef {{id: string, kind: string, text: string, tags: unknown, hadOutput?: boolean}} SentCell */

/** The key in a cell's metadata. JupyterLab sends that with a run, so `spinner` is taken. */
export const RECORD = "spinner_record";
/** Where version 0.2.0 stored a list of a cell's marks. */
const OLD_MARKS = "spinner_marks";

export class Page {
  /** @param {Context} context */
  constructor(context) {
    this.context = context;
    /**
     * The kernel's stamp for each cell's outputs. It is kept by model and not by id, because
     * reloading a notebook brings other outputs under the same ids.
     * @type {WeakMap<CellModel, string | undefined>}
     */
    this.stamps = new WeakMap();
    /** @type {SentPage | null} The page as the kernel was last sent it. */
    this.sent = null;
  }

  /** @returns {CellModel[]} */
  get cells() {
    return Array.from(this.context.model?.cells ?? []);
  }

  get codeCells() {
    return this.cells.filter((cell) => cell.type === "code");
  }

  /** @param {string} id */
  cellWithId(id) {
    return this.cells.find((cell) => cell.id === id);
  }

  /**
   * Returns the page for a request with this task.
   * @param {string} task
   * @param {SentPage | null} [earlier] Its code is sent again, in place of what was typed since.
   */
  describe(task, earlier) {
    const cells = this.cells.map((cell) => ({
      id: cell.id,
      kind: cell.type,
      text: earlier?.cell(cell.id)?.text ??
        (cell.type === "code" ? textOf(cell) : headingsIn(textOf(cell))),
      tags: cell.getMetadata("tags"),
      ...(task !== "run" && cell.type === "code" && this.describeOutputs(cell)),
    }));
    // Unlike the path, the session stays the same through a rename.
    const notebook = this.context.sessionContext.session?.id;
    return (this.sent = new SentPage({ task, notebook, file: fileOf(this.context), cells }));
  }

  /** @param {CellModel} model */
  describeOutputs(model) {
    const cell = read(model);
    return {
      stamp: fits(cell) || !hasRun(cell) ? this.stamps.get(model) : undefined,
      hadOutput: hasRun(cell),
      isEdited: isEdited(cell),
      hasError: cell.outputs > 0 && model.outputs.get(cell.outputs - 1).type === "error",
      readFiles: Boolean(cell.record?.readFiles),
    };
  }

  /** Returns what a kernel from before the page was sent understands. */
  order() {
    return this.codeCells.filter((cell) => textOf(cell).trim()).map((cell) => cell.id);
  }

  /** Gives a record to each cell of a notebook that has just been opened. */
  recordOpening() {
    const { model } = this.context, { dirty } = model, cells = this.codeCells;
    const records = recordsOnOpening(
      cells.map((cell) => ({ ...read(cell), marks: [cell.getMetadata(OLD_MARKS)].flat() })),
    );
    const hasNewIds = model.nbformatMinor < 5; // That format stores none.
    this.write(cells.map((cell, n) => [cell, { ...records[n], ...hasNewIds && { id: cell.id } }]));
    model.dirty = dirty; // The user has changed nothing, so closing must not ask to save.
  }

  /**
   * Gives each new cell an id of its own, and a record, so that typing in it marks it. JupyterLab
   * pastes a cut cell with its old id, also when an undo has brought that cell back meanwhile.
   * @param {CellModel[]} added
   */
  recordNewCells(added) {
    const isNew = new Set(added);
    const taken = new Set(this.cells.filter((cell) => !isNew.has(cell)).map((cell) => cell.id));
    for (const { id, sharedModel } of this.cells.filter((cell) => isNew.has(cell))) {
      if (taken.has(id)) this.change(() => sharedModel.ymodel.set("id", randomId()));
      taken.add(id);
    }
    const fresh = this.codeCells.filter((cell) => !recordOf(cell) && !hasRun(read(cell)));
    this.write(fresh.map((cell) => [cell, unrunRecord(read(cell))]));
  }

  /** Records the run of a blank cell, which needs no kernel. @param {CellModel} cell */
  recordBlank(cell) {
    this.write([[cell, unrunRecord(read(cell))]]);
  }

  /** Leaves a cell stale until its run has ended, which it may never do. @param {CellModel} model */
  recordStart(model) {
    const cell = read(model), code = isEdited(cell) ? cell.record?.code : cell.code;
    this.stamps.delete(model);
    this.write([[model, { id: cell.id, outputs: 0, code: code ?? UNKNOWN, above: UNKNOWN }]]);
  }

  /**
   * Records that the outputs which these cells have now were made from a page that was sent.
   * @param {SentPage} sent @param {[CellModel, Made][]} made
   */
  recordOutputs(sent, made) {
    this.write(
      made.map(([cell, { stamp, first, readFiles = true, count = cell.executionCount }]) => {
        this.stamps.set(cell, stamp);
        const { id } = cell, outputs = cell.outputs.length;
        const unrun = sent.cell(id)?.hadOutput === false && !outputs;
        return [cell, { id, outputs, count, ...sent.hashes(id, first), readFiles, unrun }];
      }),
    );
  }

  /**
   * Takes in the kernel's plan. It knows more than the hashes do: an output is still current after
   * a view above it was changed, and is stale after a file was.
   * @param {SentPage} sent @param {{current?: Record<string, string>, dim: string[]}} plan
   */
  recordPlan(sent, { current, dim }) {
    const listed = new Set(dim);
    this.write(this.codeCells.flatMap((cell) => {
      const { id } = cell, record = recordOf(cell);
      const isCurrent = current ? Object.hasOwn(current, id) : !listed.has(id); // An older kernel.
      const hashes = isCurrent && sent.hashes(id, current?.[id]);
      return record ? [[cell, { ...record, ...hashes, stale: listed.has(id) }]] : [];
    }));
  }

  /** @param {[CellModel, OutputRecord][]} records */
  write(records) {
    const changes = records.map(([cell, record]) => [cell, compact(record)])
      .filter(([cell, record]) =>
        JSON.stringify(record) !== JSON.stringify(compact(recordOf(cell)))
      );
    if (!changes.length) return;
    this.change(() => {
      for (const [cell, record] of changes) {
        cell.setMetadata(RECORD, record);
        cell.deleteMetadata(OLD_MARKS);
      }
    });
  }

  /** Makes changes as one, and keeps them out of the user's undo history. @param {() => void} work */
  change(work) {
    this.context.model.sharedModel.transact(work, false);
  }
}

/** The page as one request has told it. The user may have typed on before the answer comes. */
export class SentPage {
  /** @type {{indices: Map<string, number>, cells: SentCell[]}} The code cells. */
  #code;
  /** @type {{own: string[], stretches: CodeHashes} | undefined} */
  #hashes;

  /** @param {{cells: SentCell[]} & Record<string, unknown>} message */
  constructor(message) {
    /** The `spinner` part of the request's metadata. */
    this.message = message;
    const cells = message.cells.filter((cell) => cell.kind === "code");
    this.#code = { cells, indices: new Map(cells.map(({ id }, index) => [id, index])) };
  }

  /** @param {string} id @returns {SentCell | undefined} */
  cell(id) {
    return this.#code.cells[this.#code.indices.get(id) ?? -1];
  }

  /** Returns a record's hashes. @param {string} id @param {string} [first] Its first dependency. */
  hashes(id, first) {
    const { cells, indices } = this.#code;
    if (!this.#hashes) {
      const own = cells.map(({ text, tags }) => hashOfCode(text, tags));
      this.#hashes = { own, stretches: new CodeHashes(own) };
    }
    const { own, stretches } = this.#hashes;
    const index = indices.get(id) ?? 0, start = indices.get(first ?? "");
    const depth = start === undefined ? undefined : stretches.depth(start, index);
    return { code: own[index], above: stretches.above(index, depth), depth };
  }
}

/** Returns all that a cell's state follows from. @param {CellModel} cell @returns {CodeCell} */
export function read(cell) {
  const code = hashOfCode(textOf(cell), cell.getMetadata("tags"));
  const { id, outputs, executionCount: count } = cell;
  return { id, code, outputs: outputs.length, count, record: recordOf(cell) };
}

/** A file may hold anything under that key. @param {CellModel} cell @returns {OutputRecord | undefined} */
function recordOf(cell) {
  const record = cell.getMetadata(RECORD);
  const hasDepth = record?.depth === undefined ||
    (Number.isInteger(record.depth) && record.depth >= 0);
  return typeof record?.id === "string" && typeof record.code === "string" && hasDepth
    ? record
    : undefined;
}

/** Leaves out what is false or missing, and sorts the rest as a file does. @param {object} [record] */
function compact(record = {}) {
  const entries = Object.entries(record).filter(([, value]) => (value ?? false) !== false);
  return Object.fromEntries(entries.sort());
}

function randomId() {
  const words = crypto.getRandomValues(new Uint32Array(2));
  return Array.from(words, (word) => word.toString(16)).join("-");
}

/** Keeps the fences too, inside which a `#` starts no heading. @param {string} markdown */
function headingsIn(markdown) {
  return markdown.split("\n").filter((line) => /^(#|```)/.test(line)).join("\n");
}
