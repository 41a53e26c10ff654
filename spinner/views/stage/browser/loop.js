// What is looped, and where that is after the scene has changed.

/** @import { Scene, Stretch } from "./scene.js" */

/**
 * The whole scene, the section with an index, or a stretch.
 * @typedef {"all" | number | Stretch} Looped
 */

/**
 * What the user chose to loop. A section goes by its cell, and by its index only if it has none.
 * @typedef {Looped | {cellId: string}} Choice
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
 * Returns the choice that finds the same thing in later scenes.
 * @param {Looped | null} looped
 * @param {Scene} scene
 * @returns {Choice | null}
 */
export function choiceOf(looped, { sections }) {
  const cellId = typeof looped === "number" && sections[looped].cellId;
  return cellId ? { cellId } : looped;
}

/**
 * Returns what a choice loops in a scene. A section that is missing ends the loop, and a stretch
 * that lies outside leaves the whole scene looped.
 * @param {Choice | null} choice
 * @param {Scene} scene
 * @returns {Looped | null}
 */
export function findLoop(choice, { start, end, sections }) {
  if (choice === null || choice === "all") return choice;
  if (typeof choice === "number") return choice < sections.length ? choice : null;
  if ("cellId" in choice) {
    const index = sections.findIndex(({ cellId }) => cellId === choice.cellId);
    return index < 0 ? null : index;
  }
  const rest = { start: Math.max(choice.start, start), end: Math.min(choice.end, end) };
  return rest.end - rest.start >= SHORTEST_LOOP ? rest : "all";
}
