// The form in which data.py describes a scene. All times are in milliseconds of the scene.

/**
 * Rows that each hold until the next. `times` has the first time, and then the step to each next.
 * @typedef {{times: number[], values: number[]}} Table
 */

/** @typedef {{start: number, end: number}} Stretch */
/** @typedef {Stretch & {name: string, cellId: string | null}} Section */

/**
 * @typedef {object} Scene
 * @property {number} start
 * @property {number} end
 * @property {Disc[]} discs
 * @property {Section[]} sections
 * @property {Places} places
 * @property {Mix | null} mix Null where the sound is left out.
 * @property {string} description
 * @property {string[]} notes
 */

/**
 * A disc has either exact `pieces`, whose needle follows from `gears`, or a `grid`.
 * @typedef {object} Disc
 * @property {number} number
 * @property {string} colour
 * @property {number[][]} [pieces] Those of timeline/slide.py, without the zeros at their ends.
 * @property {Table} [gears]
 * @property {number} [needleAtFirstGear]
 * @property {Grid} [grid]
 * @property {{path: string, radius: number}} [face]
 * @property {Table & {statements: (Statement | null)[]}} captions
 * @property {VoiceData | null} voice
 */

/**
 * Differences between samples that are `step` apart, in whole parts of 1 / `units`.
 * @typedef {{step: number, units: number, positions: number[], needle?: number[]}} Grid
 */

/** @typedef {{cellId: string} | {file: string}} Home A file's path starts at the scene's folder. */
/** @typedef {[text: string, source: string, line: number, home: Home | null]} Statement */

/**
 * Each span has the index of its cell, its start and its end. Then come the differences between
 * the times, in grains, at which it lights up and goes dark. An exported page has no `cells`.
 * @typedef {{cells: string[], grain: number, spans: number[][]}} Places
 */

/**
 * A loop's value is the index of its cut, and its origin is where the needle was when it began.
 * @typedef {object} VoiceData
 * @property {Table} gain
 * @property {Table & {origins: number[], cuts: Cut[]}} loops
 * @property {[left: number, right: number]} ears
 */

/** @typedef {[recording: number, first: number, size: number, fade: number, mean: number]} Cut */

/**
 * @typedef {object} Mix
 * @property {Model} model
 * @property {Table} master
 * @property {Table} reverbSend
 * @property {Table} reverbReturn
 * @property {Table} subSend
 * @property {Table} subReturn
 * @property {number[]} reverb The recordings of the reverb's response, by ear. None if unused.
 * @property {RecordingData[]} recordings
 */

/**
 * @typedef {object} RecordingData
 * @property {number} frames
 * @property {number} rate
 * @property {number} mp3Rate
 * @property {[number: number, scale: number, mp3: string][]} chunks
 */

/**
 * The constants of the sound, which are Python's.
 * @typedef {object} Model
 * @property {number} rate Frames a second.
 * @property {number} tick Motion and levels are computed once in this many frames.
 * @property {number} margin A level is smoothed over this many ticks on each side.
 * @property {number} quietRate
 * @property {number} restingRate
 * @property {number} lapSlackSeconds
 * @property {number} shortestLapSeconds
 * @property {number} loudestGain
 * @property {number} subHertz
 * @property {number} ceiling
 * @property {number} limiterReach
 * @property {number} chunkFrames
 * @property {number} overlapFrames
 */

export {};
