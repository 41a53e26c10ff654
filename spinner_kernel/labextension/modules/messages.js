// Shows errors and warnings so that they stay legible in a narrow notebook. The carets under a
// line of code become a mark in that line, which wraps with it.

import { forEachRenderer, isSpinnerNotebook } from "./jupyter.js";
/** @import { NotebookPanel } from "./jupyter.js" */

const KINDS = ["application/vnd.jupyter.stderr", "application/vnd.jupyter.error"];
/** A line of code as diagnostics.py quotes it, and the carets below. */
const EXCERPT = /^( +\d+ \|.*)\n( +\| +)(\^+)$/gm;
const ESCAPE = "\x1b";

/** @param {NotebookPanel} view */
export function drawMessages(view) {
  forEachRenderer(view, KINDS, (renderer, kind) => {
    if (!isSpinnerNotebook(view.context)) return;
    const render = renderer.render.bind(renderer);
    renderer.render = async (/** @type {any} */ model) => {
      const text = textIn(model.data[kind]);
      if (text.includes(ESCAPE)) return await render(model); // Another kernel's, with colours.
      renderer.node.replaceChildren(marked(text));
    };
  });
}

/** @param {any} data */
function textIn(data) {
  return data.traceback ? data.traceback.join("\n") : String(data);
}

/** @param {string} text */
function marked(text) {
  const block = document.createElement("pre");
  let done = 0;
  for (const { 0: whole, 1: code, 2: indent, 3: carets, index } of text.matchAll(EXCERPT)) {
    const start = indent.length, end = start + carets.length, characters = Array.from(code);
    const slice = (/** @type {number} */ from, to = Infinity) =>
      characters.slice(from, to).join("");
    const mark = document.createElement("mark");
    mark.textContent = slice(start, end) || "\u00a0"; // What is missing is marked by a space.
    block.append(text.slice(done, index), slice(0, start), mark, slice(end));
    done = index + whole.length;
  }
  block.append(text.slice(done));
  return block;
}
