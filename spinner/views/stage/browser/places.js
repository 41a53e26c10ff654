// Where the scene's branches stand in the notebook's cells.

/** @import { Places } from "./scene.js" */
import { countUpTo, runningSums } from "./tables.js";

/** @typedef {{cellId: string, start: number, end: number}} Place */

/**
 * Returns the function from a time to its places. The same place is always the same object.
 * @param {Places} places
 * @returns {(time: number) => Place[]}
 */
export function placeFinder({ cells, grain, spans }) {
  const rows = spans.map(([cell, start, end, ...switches]) => ({
    place: { cellId: cells[cell], start, end },
    switches: runningSums(switches),
  }));
  return (time) =>
    rows.filter(({ switches }) => countUpTo(switches, time / grain) % 2).map(({ place }) => place);
}
