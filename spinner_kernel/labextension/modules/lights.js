// Lights up stretches of code in a cell's editor.

import { lab } from "./jupyter.js";

/** @type {WeakMap<object, string>} What each editor has lit, once it has been given the field. */
const lit = new WeakMap();
/** @type {{replace: any, field: any} | undefined} */
let parts;

function createParts() {
  const { Decoration, EditorView } = lab.view;
  const replace = lab.state.StateEffect.define();
  const field = lab.state.StateField.define({
    create: () => Decoration.none,
    /** @param {any} lights @param {any} transaction */
    update(lights, transaction) {
      const effect = transaction.effects.find((/** @type {any} */ each) => each.is(replace));
      return effect ? effect.value : lights.map(transaction.changes);
    },
    provide: (/** @type {unknown} */ own) => EditorView.decorations.from(own),
  });
  return { replace, field };
}

/**
 * @param {any} editor JupyterLab's editor, around CodeMirror's.
 * @param {{start: number, end: number}[]} places Offsets in code points.
 */
export function lightUp(editor, places) {
  const key = places.map(({ start, end }) => `${start}-${end}`).join();
  if (key === (lit.get(editor) ?? "")) return;
  parts ??= createParts();
  if (!lit.has(editor)) editor.injectExtension(parts.field);
  lit.set(editor, key);
  const characters = Array.from(editor.editor.state.doc.toString());
  const offset = (/** @type {number} */ count) => characters.slice(0, count).join("").length;
  const light = lab.view.Decoration.mark({ class: "spinner-light" });
  const ranges = places
    .filter(({ start, end }) => start < end && end <= characters.length)
    .map(({ start, end }) => light.range(offset(start), offset(end)));
  editor.editor.dispatch({ effects: parts.replace.of(lab.view.Decoration.set(ranges, true)) });
}
