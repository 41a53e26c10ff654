// What is looped, and where that is after the scene has changed.

/** @import { Scene, Section, Stretch } from "./scene.js" */

/**
 * The whole scene, the section with an index, or a stretch.
 * @typedef {"all" | number | Stretch} Looped
 */

/**
 * What the user chose to loop. If that is an index, it points into `sections`.
 * @typedef {{looped: Looped, sections: Section[]}} Choice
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
 * Returns what is looped in a new scene, and the choice from which to follow the next change.
 * What is gone leaves the whole scene looped, and is looped again when it comes back.
 * @param {Choice} choice
 * @param {Scene} scene
 * @returns {[Looped, Choice]}
 */
export function followLoop(choice, { start, end, sections }) {
  const { looped } = choice;
  if (looped === "all") return [looped, choice];
  if (typeof looped === "number") {
    const found = findSection(looped, choice.sections, sections);
    return found === null ? ["all", choice] : [found, { looped: found, sections }];
  }
  const rest = { start: Math.max(looped.start, start), end: Math.min(looped.end, end) };
  return [rest.end - rest.start >= SHORTEST_LOOP ? rest : "all", choice];
}

/**
 * Finds a section again by its name. Failing that, a new name in its place is taken for it.
 * @param {number} index
 * @param {Section[]} before
 * @param {Section[]} after
 */
function findSection(index, before, after) {
  const namesakes = (/** @type {Section[]} */ sections) =>
    [...sections.keys()].filter((each) => sections[each].name === before[index].name);
  const found = namesakes(after)[namesakes(before).indexOf(index)];
  const isRenamed = before.length === after.length &&
    !before.some(({ name }) => name === after[index].name);
  return found ?? (isRenamed ? index : null);
}
