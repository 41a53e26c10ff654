// Colours and indents SPINNER and its guests, in cells and in files.

import { lab } from "./jupyter.js";
import { GUEST_ENDINGS, GUESTS, SOFT_KEYWORDS, SPINNER } from "./words.js";

/**
 * @typedef {object} State
 * @property {string} language
 * @property {boolean} isInComment
 * @property {number} depth How many braces are open.
 */

/** @param {Record<string, string>} wordsByStyle @returns {Map<string, string>} */
function styleByWord(wordsByStyle) {
  return new Map(
    Object.entries(wordsByStyle).flatMap(([style, words]) =>
      words.split(" ").map((word) => [word, style])
    ),
  );
}

const STYLES = new Map([["spinner", styleByWord(SPINNER)]]);
for (const [name, keyword] of Object.entries(GUESTS)) STYLES.set(name, styleByWord({ keyword }));

/** Reads one token, and returns its style. @param {any} stream @param {State} state */
function token(stream, state) {
  if (stream.sol() && !state.isInComment) {
    const guest = stream.match(/^\s*%%(\w+).*/)?.[1];
    if (STYLES.has(guest)) state.language = guest;
    if (guest || (state.language === "spinner" && stream.match(/^\s*%[a-z]+[^;]*$/))) return "meta";
  }
  if (stream.eatSpace()) return null;
  if (state.isInComment || stream.match("/*")) {
    state.isInComment = !stream.match(/^.*?\*\//);
    if (state.isInComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.match(/^\/\/.*/)) return "comment";
  if (state.language === "twente" && stream.match(/^--.*/)) return "comment";
  if (stream.match(/^("[^"]*"?|'[^']*'?)/)) return "string";
  if (stream.match(/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i)) return "number";
  if (stream.match(/^(:=|\|\||&&|[-+*/%<>=!])/)) return "operator";
  if (stream.match(/^[a-z_]\w*/i)) {
    const word = stream.current();
    if (state.language === "spinner" && Object.hasOwn(SOFT_KEYWORDS, word)) {
      const [style, following] = SOFT_KEYWORDS[word];
      if (stream.match(following, false)) return style;
    }
    const plain = stream.match(/^\s*\(/, false) ? "propertyName" : "variableName";
    return STYLES.get(state.language)?.get(word) ?? plain;
  }
  const character = stream.next();
  if (character === "{") state.depth++;
  if (character === "}") state.depth = Math.max(state.depth - 1, 0);
  return null;
}

/** @param {State} state @param {string} textAfter @param {{unit: number}} context */
function indent(state, textAfter, { unit }) {
  if (state.isInComment) return null;
  const closes = textAfter.trimStart().startsWith("}");
  return Math.max(closes ? state.depth - 1 : state.depth, 0) * unit;
}

/** @param {any} app @param {any} languages */
export function addLanguage(app, languages) {
  const { LanguageSupport, StreamLanguage, indentOnInput } = lab.language;
  for (const [name, endings] of Object.entries({ spinner: ["spinner"], ...GUEST_ENDINGS })) {
    const mode = StreamLanguage.define({
      name,
      startState: () => ({ language: name, isInComment: false, depth: 0 }),
      token,
      indent,
      languageData: {
        commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
        indentOnInput: /^\s*\}$/,
      },
    });
    const mime = `text/x-${name}`;
    const names = { name, displayName: name === "spinner" ? "SPINNER" : name };
    const support = new LanguageSupport(mode, indentOnInput());
    languages.addLanguage({ ...names, mime, extensions: endings, support });
    const extensions = endings.map((ending) => `.${ending}`);
    app.docRegistry.addFileType({ ...names, mimeTypes: [mime], extensions, fileFormat: "text" });
  }
}
