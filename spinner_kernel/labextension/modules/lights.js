// Lights up stretches of code in a cell's editor, and writes values beside them.

import { lab } from "./jupyter.js";

/**
 * Offsets count code points. `text` stands at the end of its line, and `details` in a tooltip.
 * @typedef {{cellId: string, start: number, end: number, text?: string, details?: string}} Place
 */

/**
 * What each editor has lit and in which text, once it has been given the field.
 * @type {WeakMap<object, {key: string, doc?: object}>}
 */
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
 * @param {Place[]} places
 */
export function lightUp(editor, places) {
  const key = places.map(({ start, end, details }) => `${start}-${end} ${details}`).join();
  const { doc } = editor.editor.state, old = lit.get(editor) ?? { key: "" };
  // An edit moves the lights or takes them away, so they are set again even at the same offsets.
  if (key === old.key && (!key || doc === old.doc)) return;
  parts ??= createParts();
  if (!lit.has(editor)) editor.injectExtension(parts.field);
  lit.set(editor, { key, doc });
  const characters = Array.from(doc.toString());
  const offset = (/** @type {number} */ count) => characters.slice(0, count).join("").length;
  const light = lab.view.Decoration.mark({ class: "spinner-light" });
  const found = places
    .filter(({ start, end }) => start < end && end <= characters.length)
    .map((place) => ({ ...place, start: offset(place.start), end: offset(place.end) }));
  const lights = found.map(({ start, end }) => light.range(start, end));
  const ranges = [...lights, ...valuesBeside(editor.editor, found)];
  editor.editor.dispatch({ effects: parts.replace.of(lab.view.Decoration.set(ranges, true)) });
}

/**
 * Returns a decoration for each line that has values. The style sheet writes them after its code.
 * @param {any} codeMirror @param {Place[]} places With CodeMirror's own offsets.
 */
function valuesBeside(codeMirror, places) {
  /** @type {Map<number, Place[]>} */
  const byLine = new Map();
  for (const place of places.filter(({ text }) => text).sort((a, b) => a.start - b.start)) {
    const { number } = codeMirror.state.doc.lineAt(place.end);
    byLine.set(number, [...byLine.get(number) ?? [], place]);
  }
  return Array.from(byLine, ([number, own]) => {
    const line = codeMirror.state.doc.line(number);
    const text = [...new Set(own.map((place) => place.text))].join(" ‖ ");
    const attributes = {
      "data-spinner-values": text.replaceAll(" = ", "\u00a0=\u00a0"), // No line may end there.
      title: own.map((place) => place.details).join("\n"),
    };
    return lab.view.Decoration.line({ attributes }).range(line.from);
  });
}
