// Puts words in the place of sliders and pets whose kernel is gone. They would still move, to no
// effect. The style hides them, and shows the still picture that follows them.

import { forEachRenderer, isSpinnerNotebook, WIDGET_VIEW } from "./jupyter.js";
/** @import { NotebookPanel } from "./jupyter.js" */

const WORDS = "These controls belong to a kernel that has stopped. Run the cell to use them again.";

/** @param {NotebookPanel} view */
export function explainDeadWidgets(view) {
  forEachRenderer(view, [WIDGET_VIEW], ({ node }) => {
    if (!isSpinnerNotebook(view.context)) return;
    const note = Object.assign(document.createElement("p"), {
      className: "spinner-dead-widget",
      textContent: WORDS,
    });
    const explain = () => {
      // ipywidgets gives a class to a widget that loses its kernel, and shows only a line of text
      // for one that it never finds.
      const isMissing = node.textContent.startsWith("Error displaying widget");
      if (!isMissing && !node.querySelector(".jupyter-widgets-disconnected")) note.remove();
      else if (!node.contains(note)) node.append(note);
    };
    const changes = { childList: true, subtree: true, attributeFilter: ["class"] };
    new MutationObserver(explain).observe(node, changes);
  });
}
