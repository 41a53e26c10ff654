// What is looped, and where that is after the scene has changed.

/** @import { Scene, Stretch } from "./scene.js" */

/**
 * The whole scene, the section with an index, or a stretch.
 * @typedef {"all" | number | Stretch} Looped
 */

export const SHORTEST_LOOP = 20;

/**
 * @param {Looped | null} looped
 * @param {Scene} scene
 * @returns {Stretch | null}
 */
export function stretchOf(looped, scene) {
  if (looped === "all") return { start: scene.start, end: scene.end };
  return typeof looped === "number" ? scene.sections[looped] : looped;
}

/**
 * Finds a section again by its name, or else by its order. What is gone leaves the whole scene.
 * @param {Looped | null} looped
 * @param {Scene} before
 * @param {Scene} after
 * @returns {Looped | null}
 */
export function followLoop(looped, before, after) {
  if (looped === null || looped === "all") return looped;
  if (typeof looped === "number") {
    const { name } = before.sections[looped];
    const namesakes = (/** @type {Scene} */ { sections }) =>
      [...sections.keys()].filter((index) => sections[index].name === name);
    const found = namesakes(after)[namesakes(before).indexOf(looped)];
    return found ?? (looped < after.sections.length ? looped : "all");
  }
  const start = Math.max(looped.start, after.start), end = Math.min(looped.end, after.end);
  return end - start >= SHORTEST_LOOP ? { start, end } : "all";
}
