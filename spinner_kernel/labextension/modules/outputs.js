// Puts new outputs under a cell without a flicker, and without moving what the user looks at.

/** @import { CellModel, CellWidget, NotebookPanel, Output } from "./jupyter.js" */

/** How long an output may take to find its height. Widgets are the slowest. */
const SETTLING_MILLISECONDS = 400;

/** @type {WeakMap<HTMLElement, number>} */
const releases = new WeakMap();

/** @param {NotebookPanel} view @param {string} id @returns {CellWidget | undefined} */
export function widgetOf(view, id) {
  return view.content.widgets.find((/** @type {CellWidget} */ cell) => cell.model?.id === id);
}

/** @param {Iterable<NotebookPanel>} views @returns {Set<string>} */
export function idsInView(views) {
  return new Set([...views].flatMap((view) => {
    const frame = view.content.node.getBoundingClientRect();
    /** @param {CellWidget} cell */
    const isInView = ({ node }) => {
      const box = node.getBoundingClientRect();
      return box.height > 0 && box.bottom > frame.top && box.top < frame.bottom;
    };
    return view.content.widgets.filter(isInView).map((/** @type {any} */ cell) => cell.model?.id);
  }));
}

/** @param {Iterable<NotebookPanel>} views @param {Map<CellModel, Output[]>} news */
export function swapOutputs(views, news) {
  const isShared = [...views].some((view) => view.model.collaborative);
  const swaps = new Map(
    [...news].map(([cell, outputs]) => [cell, swapFor(cell, outputs, isShared)]),
  );
  for (const view of views) {
    const cells = view.content.widgets.filter((/** @type {any} */ cell) => swaps.get(cell.model));
    holdStill(cells);
    // A new stage lights up its code as it appears, but not in a cell that is still dimmed.
    for (const { node } of cells) node.classList.remove("spinner-stale");
  }
  for (const swap of swaps.values()) swap?.();
}

/**
 * Returns what gives a cell these outputs, or null if it shows them already.
 * @param {CellModel} cell @param {Output[]} outputs
 * @param {boolean} isShared Another browser appends an output that is replaced, wherever it stood.
 */
function swapFor(cell, outputs, isShared) {
  for (const output of outputs) {
    if (output.output_type === "execute_result") output.execution_count = cell.executionCount;
  }
  const shown = cell.outputs.toJSON().map(summary);
  const changed = [...outputs.keys()].filter((index) => shown[index] !== summary(outputs[index]));
  const hasSameCount = shown.length === outputs.length;
  if (hasSameCount && !changed.length && (cell.trusted || !outputs.length)) return null;
  const areAlike = (/** @type {number} */ at) => arePictures(cell.outputs.get(at), outputs[at]);
  if (cell.trusted && !isShared && hasSameCount && changed.every(areAlike)) {
    // The rest stays as it is, such as a slider in the user's hand.
    return () => changed.forEach((index) => cell.outputs.set(index, outputs[index]));
  }
  return () => {
    if (!cell.trusted) {
      cell.outputs.clear(); // First, or the scripts in a stranger's outputs would run.
      cell.trusted = true;
    }
    cell.outputs.fromJSON(outputs);
  };
}

/** @param {...{data?: Record<string, unknown>}} outputs */
function arePictures(...outputs) {
  return outputs.every((output) => output.data?.["image/png"] && !output.data["text/html"]);
}

/** A picture that is decoded already appears in the same frame. @param {Output} output */
export async function loadPicture(output) {
  const png = output.data?.["image/png"];
  if (!png) return;
  const picture = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
  await picture.decode().catch(() => {});
}

/** @param {Output} output */
function summary({ output_type, name, text, traceback, data }) {
  return JSON.stringify([output_type, name, text, traceback, data], sorted);
}

/** A notebook's file orders keys in its own way. @param {string} _ @param {any} value */
function sorted(_, value) {
  const isRecord = value && typeof value === "object" && !Array.isArray(value);
  return isRecord ? Object.entries(value).sort() : value;
}

/**
 * Keeps outputs' heights while they are replaced. The notebook makes up for a lasting change.
 * @param {CellWidget[]} cells
 */
function holdStill(cells) {
  /** @type {HTMLElement[]} */
  const wrappers = cells.map((cell) => cell.outputArea.node.parentElement)
    .filter((wrapper) => wrapper?.isConnected);
  // All are measured first, since each change would make the browser lay the page out again.
  const heights = wrappers.map((wrapper) => wrapper.getBoundingClientRect().height);
  for (const [index, wrapper] of wrappers.entries()) {
    wrapper.style.minHeight = `${heights[index]}px`;
    clearTimeout(releases.get(wrapper));
    releases.set(wrapper, setTimeout(() => (wrapper.style.minHeight = ""), SETTLING_MILLISECONDS));
  }
}
