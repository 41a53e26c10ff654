// Draws a lane per disc: as thick as the disc is fast, and fainter while it turns backwards.

/** @import { Curve } from "./motion.js" */
/** @import { Scene } from "./scene.js" */

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 * @param {Curve[]} positions
 */
export function drawLanes(canvas, scene, positions) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const perPixel = (scene.end - scene.start) / canvas.width;
  const times = Array.from({ length: canvas.width }, (_, x) => scene.start + (x + 0.5) * perPixel);
  const lanes = positions.map((position) => times.map((time) => position.speedAt(time)));
  // One quick flick must not flatten all the rest.
  const paces = Float64Array.from(lanes.flat(), Math.abs).filter((pace) => pace > 1e-4).sort();
  const fast = paces[Math.floor(paces.length * 0.97)] ?? 1;
  const height = canvas.height / (lanes.length + 0.5);
  lanes.forEach((speeds, lane) => {
    pen.fillStyle = scene.discs[lane].colour;
    speeds.forEach((speed, x) => {
      const thickness = Math.max(Math.min(Math.abs(speed) / fast, 1) ** 0.75 * height * 0.85, 1);
      pen.globalAlpha = speed > 1e-4 ? 1 : 0.6;
      pen.fillRect(x, (lane + 0.75) * height - thickness / 2, 1, thickness);
    });
  });
}
