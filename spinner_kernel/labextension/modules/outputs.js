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

/** @param {Iterable<NotebookPanel>} views @param {string} id */
export function isInView(views, id) {
  return [...views].some((view) => {
    const frame = view.content.node.getBoundingClientRect();
    const box = widgetOf(view, id)?.node.getBoundingClientRect();
    return box?.height > 0 && box.bottom > frame.top && box.top < frame.bottom;
  });
}

/** @param {Iterable<NotebookPanel>} views @param {CellModel} cell @param {Output[]} outputs */
export function swapOutputs(views, cell, outputs) {
  for (const output of outputs) {
    if (output.output_type === "execute_result") output.execution_count = cell.executionCount;
  }
  const shown = cell.outputs.toJSON().map(summary);
  const changed = [...outputs.keys()].filter((index) => shown[index] !== summary(outputs[index]));
  const hasSameCount = shown.length === outputs.length;
  if (hasSameCount && !changed.length && (cell.trusted || !outputs.length)) return;
  for (const view of views) holdStill(view, cell.id);
  if (!cell.trusted) {
    cell.outputs.clear(); // First, or the scripts in a stranger's outputs would run.
    cell.trusted = true;
  } else if (
    hasSameCount && changed.every((index) => arePictures(cell.outputs.get(index), outputs[index]))
  ) {
    // The rest stays as it is, such as a slider in the user's hand.
    for (const index of changed) cell.outputs.set(index, outputs[index]);
    return;
  }
  cell.outputs.fromJSON(outputs);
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
  return value?.constructor === Object ? Object.entries(value).sort() : value;
}

/**
 * Keeps an output's height while it is replaced. The notebook itself makes up for a lasting change.
 * @param {NotebookPanel} view @param {string} id
 */
function holdStill(view, id) {
  const widget = widgetOf(view, id);
  /** @type {HTMLElement | undefined} */
  const wrapper = widget?.outputArea.node.parentElement;
  if (!wrapper?.isConnected) return;
  wrapper.style.minHeight = `${wrapper.getBoundingClientRect().height}px`;
  clearTimeout(releases.get(wrapper));
  releases.set(wrapper, setTimeout(() => (wrapper.style.minHeight = ""), SETTLING_MILLISECONDS));
}
