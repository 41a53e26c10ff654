// Shows each code cell's number and state.

import { read } from "./page.js";
import { statesOf } from "./records.js";
/** @import { CellModel, NotebookPanel } from "./jupyter.js" */

/**
 * @param {Iterable<NotebookPanel>} views
 * @param {CellModel[]} models The code cells, or none for another kernel's notebook.
 * @param {(cell: CellModel) => boolean} isRunning Such a cell has Jupyter's own mark instead.
 */
export function showMarks(views, models, isRunning) {
  const cells = models.map(read), states = statesOf(cells);
  const indices = new Map(models.map((model, index) => [model, index]));
  for (const view of views) {
    for (const [place, { model, node }] of view.content.widgets.entries()) {
      const index = indices.get(model) ?? -1;
      const { state = "", isDimmed = false } = !isRunning(model) && states[index] || {};
      node.classList.toggle("spinner-cell", index >= 0);
      node.classList.toggle("spinner-stale", isDimmed);
      node.classList.toggle("spinner-edited", state === "edited");
      node.classList.toggle("spinner-unrun", state === "unrun" && cells[index].code !== "");
      if (node.dataset.spinnerState !== state) node.dataset.spinnerState = state;
      node.style.setProperty("--spinner-cell-name", `"cell ${place + 1}"`);
    }
  }
}
