// Animates the stage. data.py describes the scene that openStage gets. Times are in milliseconds.

/** Returns the last row whose first number is at most `time`. */
function rowAt(rows, time) {
  let low = 0, high = rows.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle][0] <= time) low = middle + 1;
    else high = middle;
  }
  return rows[low - 1];
}

/** Returns a disc's position in revolutions and its speed in revolutions per second. */
function motionAt(scene, disc, time) {
  if (disc.grid) {
    const step = (scene.end - scene.start) / (disc.grid.length - 1);
    const place = (time - scene.start) / step;
    const index = Math.min(Math.floor(place), disc.grid.length - 2);
    const change = disc.grid[index + 1] - disc.grid[index];
    return [disc.grid[index] + change * (place - index), (change / step) * 1000];
  }
  const [start, base, slope = 0, bend = 0, fading = 0, lag = 1] =
    rowAt(disc.pieces, time) ?? disc.pieces[0];
  const elapsed = time - start;
  const left = fading * Math.exp(-elapsed / lag);
  const speed = slope + 2 * bend * elapsed - left / lag;
  return [base + (slope + bend * elapsed) * elapsed + left, speed * 1000];
}

function clockText(time) {
  const tenths = Math.floor(time / 100);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, "0")}`;
}

/** The scene's time. While there is sound, the sound leads. */
class Transport {
  constructor(scene, onChange) {
    Object.assign(this, { scene, onChange, time: scene.start, rate: 1 });
    this.isPlaying = this.loops = false;
    this.audio = scene.sound ? new Audio(scene.sound) : null;
    if (this.audio) this.audio.preservesPitch = false;
  }

  play() {
    this.isPlaying = true;
    this.lastTick = performance.now();
    this.seek(this.time < this.scene.end ? this.time : this.scene.start);
    cancelAnimationFrame(this.frame);
    this.tick();
  }

  pause() {
    this.isPlaying = false;
    this.audio?.pause();
    this.onChange();
  }

  seek(time) {
    this.time = Math.min(Math.max(time, this.scene.start), this.scene.end);
    if (this.isPlaying && this.time < this.scene.soundEnd) {
      this.audio.currentTime = (this.time - this.scene.start) / 1000;
      this.audio.play().catch(() => {}); // Without sound, the wall clock leads.
    } else {
      this.audio?.pause();
    }
    this.onChange();
  }

  setRate(rate) {
    this.rate = rate;
    if (this.audio) this.audio.playbackRate = rate;
  }

  tick() {
    if (!this.isPlaying) return;
    const now = performance.now();
    this.time += (now - this.lastTick) * this.rate;
    this.lastTick = now;
    if (this.audio && !this.audio.paused && !this.audio.error) {
      // Some browsers report the sound's time in coarse steps, so small gaps close gradually.
      const gap = this.scene.start + this.audio.currentTime * 1000 - this.time;
      this.time = Math.max(this.time + (Math.abs(gap) > 80 ? gap : gap / 8), this.scene.start);
    }
    if (this.time >= this.scene.end) {
      this.isPlaying = this.loops;
      this.seek(this.loops ? this.scene.start : this.scene.end);
    }
    this.onChange();
    this.frame = requestAnimationFrame(() => this.tick());
  }
}

/** Adds a wheel, and returns the function that shows it at a time. */
function addDisc(shadow, scene, disc) {
  const figure = shadow.querySelector("template").content.firstElementChild.cloneNode(true);
  const [wheel, number, speedLabel, source, where] =
    ["wheel", "number", "speed", "source", "where"].map((name) => figure.querySelector(`.${name}`));
  figure.style.setProperty("--colour", disc.colour);
  number.textContent = disc.number;
  if (disc.face) {
    const face = figure.querySelector(".spokes");
    face.setAttribute("class", "face");
    face.setAttribute("d", disc.face.path);
    face.setAttribute("transform", `scale(${88 / disc.face.radius})`);
    face.setAttribute("stroke-width", disc.face.radius / 60);
    figure.querySelectorAll(".pointer, .mark, .hub, .grooves").forEach((part) => part.remove());
  }
  shadow.querySelector(".discs").append(figure);
  return (time) => {
    const [position, speed] = motionAt(scene, disc, time);
    const pace = Math.abs(speed);
    wheel.style.transform = `rotate(${(position - Math.floor(position)) * 360}deg)`;
    wheel.style.setProperty("--energy", Math.sqrt(pace / (pace + 1.5)).toFixed(2));
    wheel.classList.toggle("backwards", speed < 0);
    const sign = pace < 0.005 ? "" : speed < 0 ? "−" : "+";
    speedLabel.textContent = `${sign}${pace < 1e4 ? pace.toFixed(2) : pace.toPrecision(2)} rev/s`;
    const [place, line, fromCommand = line] = disc.lines[rowAt(disc.cues, time)?.[1]] ?? ["", ""];
    where.textContent = place;
    source.textContent = fromCommand;
    figure.title = line;
  };
}

/** Draws a lane per disc: as thick as the disc is fast, and fainter while it turns backwards. */
function drawStrip(canvas, scene) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = canvas.getContext("2d");
  const timeAt = (x) => scene.start + ((x + 0.5) / canvas.width) * (scene.end - scene.start);
  const lanes = scene.discs.map((disc) =>
    Array.from({ length: canvas.width }, (_, x) => motionAt(scene, disc, timeAt(x))[1]));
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

function connectControls(find, scene, transport) {
  const [play, loop, mute, rate, scrub] = [".play", ".loop", ".mute", ".rate", ".scrub"].map(find);
  const toggle = (button) => {
    const isOn = button.getAttribute("aria-pressed") !== "true";
    button.setAttribute("aria-pressed", isOn);
    return isOn;
  };
  const changeRate = (by) => {
    rate.selectedIndex = Math.min(Math.max(rate.selectedIndex + by, 0), rate.length - 1);
    rate.onchange();
  };
  play.onclick = () => {
    if (transport.isPlaying) return transport.pause();
    window.spinnerTransport?.pause(); // One stage at a time.
    window.spinnerTransport = transport;
    transport.play();
  };
  loop.onclick = () => (transport.loops = toggle(loop));
  mute.onclick = () => transport.audio && (transport.audio.muted = toggle(mute));
  mute.hidden = !transport.audio;
  rate.onchange = () => transport.setRate(Number(rate.value));
  Object.assign(scrub, { min: scene.start, max: scene.end });
  scrub.oninput = () => transport.seek(Number(scrub.value));
  find(".stage").onkeydown = (event) => {
    const step = event.shiftKey ? 10000 : 1000;
    const action = {
      " ": play.onclick,
      l: loop.onclick,
      m: mute.onclick,
      arrowleft: () => transport.seek(transport.time - step),
      arrowright: () => transport.seek(transport.time + step),
      arrowup: () => changeRate(1),
      arrowdown: () => changeRate(-1),
      home: () => transport.seek(scene.start),
      end: () => transport.seek(scene.end),
    }[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
}

function openStage(scene) {
  // Some front ends run a script away from its place. Then its root is the one not yet opened.
  const beside = document.currentScript?.previousElementSibling;
  const root = beside?.matches(".spinner-stage")
    ? beside
    : [...document.querySelectorAll(".spinner-stage")].find((each) => !each.shadowRoot);
  if (!root || root.shadowRoot) return;
  root.dataset.lmSuppressShortcuts = "true"; // Or JupyterLab takes M and the arrows for itself.
  const shadow = root.attachShadow({ mode: "open" });
  shadow.innerHTML = `<style>${scene.style}</style>${scene.markup}`;
  const find = (selector) => shadow.querySelector(selector);

  const count = scene.discs.length;
  const columns = count <= 6 ? count : Math.min(Math.ceil(Math.sqrt(count * 2.5)), 12);
  find(".discs").style.setProperty("--columns", columns);
  find(".discs").classList.toggle("crowded", columns > 6);
  find(".length").textContent = `/ ${clockText(scene.end)}`;
  for (const note of scene.notes) {
    find(".notes").appendChild(document.createElement("p")).textContent = note;
  }
  const discs = scene.discs.map((disc) => addDisc(shadow, scene, disc));
  const transport = new Transport(scene, () => {
    const { time, isPlaying } = transport;
    if (isPlaying && !root.isConnected) return transport.pause(); // Its cell was run again.
    discs.forEach((show) => show(time));
    find(".clock").textContent = clockText(time);
    find(".scrub").value = time;
    find(".needle").style.left = `${((time - scene.start) / (scene.end - scene.start)) * 100}%`;
    find(".play").classList.toggle("playing", isPlaying);
    find(".play").setAttribute("aria-label", isPlaying ? "Pause" : "Play");
  });
  if (transport.audio) find(".stage").append(transport.audio);
  connectControls(find, scene, transport);
  new ResizeObserver(() => drawStrip(find("canvas"), scene)).observe(find(".strip"));
  transport.seek(scene.start);
}
