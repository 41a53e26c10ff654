// Gives a page's stages speakers that take their sound offline. Time passes only in `listen`, so
// what is heard does not depend on how busy the machine is.

// deno-lint-ignore no-unused-vars
async function connectOfflineSpeakers(player) {
  const RATE = 44100, STEP = 2048, PULSE = 50;
  const context = window.spinnerAudioContext = new OfflineAudioContext(2, 60 * RATE, RATE);
  const suspend = context.suspend.bind(context), resume = context.resume.bind(context);
  const speakers = { state: "running", heard: [], context };
  Object.defineProperty(context, "state", { get: () => speakers.state });
  context.suspend = context.resume = () => Promise.resolve();

  const pulses = new Map(), { setInterval, clearInterval } = window;
  window.setInterval = (action, delay) => {
    const id = setInterval(action, delay);
    if (delay === PULSE) pulses.set(id, action);
    return id;
  };
  window.clearInterval = (id) => {
    pulses.delete(id);
    clearInterval(id);
  };

  const decodings = [], { decodeAudioData } = BaseAudioContext.prototype;
  BaseAudioContext.prototype.decodeAudioData = function (bytes) {
    decodings.push(decodeAudioData.call(this, bytes));
    return decodings.at(-1);
  };

  const code = `registerProcessor("tap", class extends AudioWorkletProcessor {
    process([[left = new Float32Array(128)]]) { this.port.postMessage(left); return true; }
  })`;
  await context.audioWorklet.addModule(`data:text/javascript,${encodeURIComponent(code)}`);
  const tap = new AudioWorkletNode(context, "tap");
  player.output.connect(tap).connect(context.destination);

  speakers.pulse = () => [...pulses.values()].forEach((pulse) => pulse());

  let frames = 0;
  async function step() {
    speakers.pulse();
    const isFirst = !frames, stopped = suspend(((frames += STEP) - 64) / RATE);
    const arrived = new Promise((done) => {
      tap.port.onmessage = ({ data }) => speakers.heard.push(data) * 128 >= frames && done();
    });
    isFirst ? context.startRendering() : resume();
    await Promise.all([stopped, arrived, ...decodings.splice(0)]);
    await new Promise((done) => setTimeout(done));
  }

  speakers.listen = async (seconds) => {
    for (const end = frames + seconds * RATE; frames < end;) await step();
  };
  return speakers;
}
