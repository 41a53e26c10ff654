// Gives a screen reader the words that JupyterLab and ipywidgets leave out.

import { forEachRenderer, isSpinnerNotebook, WIDGET_VIEW } from "./jupyter.js";
/** @import { NotebookPanel } from "./jupyter.js" */

const PNG = "image/png";

/** @param {NotebookPanel} view */
export function labelOutputs(view) {
  forEachRenderer(view, [PNG], (renderer) => {
    const render = renderer.render.bind(renderer);
    renderer.render = async (/** @type {any} */ model) => {
      await render(model);
      const alt = model.metadata[PNG]?.alt;
      if (typeof alt === "string") renderer.node.querySelector("img")?.setAttribute("alt", alt);
    };
  });
  forEachRenderer(view, [WIDGET_VIEW], ({ node }) => {
    if (!isSpinnerNotebook(view.context)) return;
    // A widget's parts come one by one, after it has been rendered.
    new MutationObserver(() => nameSliders(node)).observe(node, { childList: true, subtree: true });
  });
}

/** @param {HTMLElement} node */
function nameSliders(node) {
  for (const handle of node.querySelectorAll(".noUi-handle")) {
    const label = handle.closest(".widget-slider")?.querySelector(".widget-label");
    handle.ariaLabel = label?.textContent ?? null;
  }
}
