// Opens the stage whose markup stands just before this script.

/** @import { Scene } from "./scene.js" */
import { Stage } from "./stage.js";

/**
 * @param {Scene} scene
 * @param {string} markup
 */
export function openStage(scene, markup) {
  // Some front ends run a script away from its place. Then its root is the one not yet opened.
  const beside = document.currentScript?.previousElementSibling;
  const root = beside?.matches(".spinner-stage")
    ? beside
    : [...document.querySelectorAll(".spinner-stage")].find((each) => !each.shadowRoot);
  if (root instanceof HTMLElement && !root.shadowRoot) new Stage(root, scene, markup);
}
