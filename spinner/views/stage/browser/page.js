// What all the stages of a page share. Each brings its own copy of this script.

/**
 * @typedef {object} Shared
 * @property {{pause(): void, isPlaying: boolean}} [spinnerTransport] The one that played last.
 * @property {AudioContext} [spinnerAudioContext]
 */

export const page = /** @type {Window & Shared} */ (window);
