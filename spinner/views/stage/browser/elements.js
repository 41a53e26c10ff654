// Small helpers for the page.

/**
 * Returns the element with this class, which the stage's own markup is sure to have.
 * @param {ParentNode} parent
 * @param {string} name
 */
export function part(parent, name) {
  return /** @type {HTMLElement} */ (parent.querySelector(`.${name}`));
}

/**
 * @param {HTMLElement} parent
 * @param {string} tag
 * @param {string} text
 */
export function addElement(parent, tag, text) {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
}

/**
 * Gives an element the height of the longest texts that it will show, so that nothing below it
 * jumps. The element has the class `steady`, and shows its text in its first child.
 * @param {HTMLElement} element
 * @param {string[]} texts
 */
export function reserveHeight(element, texts) {
  // Lines break at spaces, so the very longest text need not be the tallest.
  for (const text of texts.toSorted((one, other) => other.length - one.length).slice(0, 8)) {
    addElement(element, "span", text);
  }
}

/** @type {(element: Element, text: string) => void} */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @type {(button: Element, isPressed: boolean) => void} */
export const setPressed = (button, isPressed) =>
  button.setAttribute("aria-pressed", `${isPressed}`);

/**
 * Tells the page around the stage. Returns false if a listener has called `preventDefault`.
 * @param {Element} element
 * @param {string} name
 * @param {object} detail
 */
export function announce(element, name, detail) {
  const options = { detail, bubbles: true, cancelable: true, composed: true };
  return element.dispatchEvent(new CustomEvent(`spinner-stage-${name}`, options));
}

/**
 * @param {number} time
 * @param {number} decimals
 */
export function clockText(time, decimals = 1) {
  const unit = 10 ** decimals, units = Math.floor((time * unit) / 1000 + 1e-6);
  const seconds = ((units % (60 * unit)) / unit).toFixed(decimals);
  return `${Math.floor(units / (60 * unit))}:${seconds.padStart(decimals ? decimals + 3 : 2, "0")}`;
}
