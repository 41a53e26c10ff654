// The record of what a cell's outputs were made from, and the state that follows from it.
// All of this is pure, so no way of editing a notebook needs code of its own.

/**
 * It is kept in the cell's metadata. So a split, a merge or a paste copies it to another id.
 * @typedef {object} OutputRecord
 * @property {string} id The cell for which it was written.
 * @property {number} outputs How many outputs that cell had.
 * @property {number} [count] Its execution count, which tells of a later run in another program.
 * @property {string} code The hash of its text and tags.
 * @property {string} above The hash of the code cells above it that it depends on.
 * @property {number} [depth] How many cells those are, without blank ones. If missing, all.
 * @property {boolean} [readFiles] The outputs may depend on files too.
 * @property {boolean} [unrun] The cell has never run, and is only shown its failures.
 * @property {boolean} [stale] The kernel's latest plan has listed the cell.
 */

/**
 * A code cell as it stands now.
 * @typedef {{id: string, code: string, outputs: number, count?: number, record?: OutputRecord}} CodeCell
 */

/** @typedef {"current" | "edited" | "stale" | "unrun"} State */

/** A hash that matches no code. */
export const UNKNOWN = "unknown";

/**
 * Returns each cell's state, and whether its outputs are dimmed. Those of a stale cell are not,
 * while cells above that are marked as edited explain the whole difference.
 * @param {CodeCell[]} cells
 * @returns {{state: State, isDimmed: boolean}[]}
 */
export function statesOf(cells) {
  const present = new CodeHashes(cells.map((cell) => cell.code));
  const beforeEdits = new CodeHashes(cells.map(codeBeforeEdit));
  return cells.map((cell, index) => {
    const { record } = cell;
    if (isEdited(cell)) return { state: "edited", isDimmed: Boolean(record?.stale) };
    if (!hasRun(cell)) return { state: "unrun", isDimmed: false };
    if (!record || !fits(cell) || record.stale) return { state: "stale", isDimmed: true };
    const { above, depth } = record;
    if (above === present.above(index, depth)) return { state: "current", isDimmed: false };
    return { state: "stale", isDimmed: above !== beforeEdits.above(index, depth) };
  });
}

/** Says whether a cell's record is its own, and is for the outputs it has. @param {CodeCell} cell */
export function fits({ id, outputs, record }) {
  return record?.id === id && record.outputs === outputs;
}

/** Says whether a cell should show all its outputs, and not only a failure. @param {CodeCell} cell */
export function hasRun(cell) {
  const { outputs, count, record } = cell;
  return Boolean(outputs || count || (record && !record.unrun && !isCleared(cell)));
}

/** @param {CodeCell} cell */
export function isEdited(cell) {
  return cell.record?.id === cell.id && cell.record.code !== cell.code && !isCleared(cell);
}

/** @param {CodeCell} cell */
function isCleared({ id, outputs, record }) {
  return record?.id === id && record.outputs > 0 && outputs === 0;
}

/** @param {CodeCell} cell */
function codeBeforeEdit(cell) {
  return cell.record && isEdited(cell) ? cell.record.code : cell.code;
}

/** Returns the record for a cell that is new to the page. @param {CodeCell} cell */
export function unrunRecord({ id, code }) {
  return { id, outputs: 0, code, above: UNKNOWN, unrun: true };
}

/**
 * Returns a record for each cell of a notebook that has just been opened. Outputs that have none,
 * or that another program has made since, are taken to be current, except where the marks that
 * version 0.2.0 stored say otherwise.
 * @param {(CodeCell & {marks: unknown[]})[]} cells
 * @returns {OutputRecord[]}
 */
export function recordsOnOpening(cells) {
  const codes = cells.map(({ code, marks }) => marks.includes("edited") ? UNKNOWN : code);
  const hashes = new CodeHashes(codes);
  return cells.map((cell, index) => {
    const { id, outputs, count, record, marks } = cell;
    if (record && (!count || count === record.count)) return record;
    if (!outputs && !count) return unrunRecord(cell);
    const above = marks.includes("stale") ? UNKNOWN : hashes.above(index);
    return { id, outputs, count, code: codes[index], above, readFiles: true };
  });
}

/** Returns "" for a blank cell. @param {string} text @param {unknown} tags */
export function hashOfCode(text, tags) {
  return text.trim() && hash(`${[tags ?? []].flat()}\n${text}`);
}

/** Hashes stretches of a page's code cells. Blank cells do not count. */
export class CodeHashes {
  /** @type {string[]} */
  #codes = [];
  /** @type {number[]} For each cell, how many that are not blank stand above it. */
  #counts = [];
  /** @type {Map<number, string[]>} By the start of a stretch, its hash at each length so far. */
  #stretches = new Map();

  /** @param {string[]} codes The hash of each cell. */
  constructor(codes) {
    for (const code of codes) {
      this.#counts.push(this.#codes.length);
      if (code) this.#codes.push(code);
    }
  }

  /** Counts the cells from one index to just before another. @param {number} first @param {number} index */
  depth(first, index) {
    return this.#counts[index] - this.#counts[first];
  }

  /** Hashes so many cells above an index, or all. @param {number} index @param {number} [depth] */
  above(index, depth = Infinity) {
    const stop = this.#counts[index], start = Math.max(stop - depth, 0);
    const hashes = this.#stretches.get(start) ?? [""];
    this.#stretches.set(start, hashes);
    for (let at = start + hashes.length - 1; at < stop; at++) {
      hashes.push(hash(hashes.at(-1) + this.#codes[at]));
    }
    return hashes[stop - start];
  }
}

/**
 * Returns 64 bits from two multiplicative hashes. On plain http there is no `crypto.subtle`.
 * Saved notebooks hold these, so another function would mark all their cells as edited.
 * @param {string} text
 */
function hash(text) {
  let low = 0x811c9dc5, high = 0x9e3779b9;
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ low, 0x85ebca6b);
  }
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}
