// A sample, decoded from the chunks of it that recordings.py has carried here.

/** @import { Model, RecordingData } from "../scene.js" */

/** @typedef {Map<string, Promise<Float32Array>>} Decoded Chunks by their MP3. */

const JOIN_FRAMES = 256;

export class Recording {
  /**
   * @param {RecordingData} data
   * @param {Model} model
   * @param {Map<number, {values: Float32Array, scale: number}>} chunks
   */
  constructor({ frames, rate }, model, chunks) {
    this.frames = frames;
    this.rate = rate;
    this.model = model;
    this.chunks = chunks;
  }

  /**
   * Returns one frame, or 0 where it was not carried. Each chunk fades in over the one before it.
   * @param {number} frame
   */
  at(frame) {
    const { chunkFrames, overlapFrames } = this.model;
    const number = Math.floor(frame / chunkFrames), offset = frame - number * chunkFrames;
    const chunk = this.chunks.get(number);
    if (!chunk) return 0;
    const value = chunk.values[overlapFrames + offset] * chunk.scale;
    if (offset >= JOIN_FRAMES) return value;
    const before = this.chunks.get(number ? number - 1 : Math.ceil(this.frames / chunkFrames) - 1);
    if (!before) return value;
    const length = number ? chunkFrames : ((this.frames - 1) % chunkFrames) + 1;
    const fading = before.values[overlapFrames + length + offset] * before.scale;
    return fading + ((value - fading) * offset) / JOIN_FRAMES;
  }
}

/**
 * @param {RecordingData} data
 * @param {Model} model
 * @param {Decoded} earlier What the scene before this one had, which needs no decoding again.
 * @param {Decoded} decoded Gets this recording's chunks.
 */
export async function decodeRecording(data, model, earlier, decoded) {
  // At the MP3's own rate, the frames come back as they are.
  const decoder = new OfflineAudioContext(1, 1, data.mp3Rate);
  const decode = async (/** @type {string} */ mp3) => {
    const text = atob(mp3), bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    return (await decoder.decodeAudioData(bytes.buffer)).getChannelData(0);
  };
  const chunks = data.chunks.map(async ([number, scale, mp3]) => {
    const values = earlier.get(mp3) ?? decode(mp3);
    decoded.set(mp3, values);
    return /** @type {const} */ ([number, { values: await values, scale }]);
  });
  return new Recording(data, model, new Map(await Promise.all(chunks)));
}
