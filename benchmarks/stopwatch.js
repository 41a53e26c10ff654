// Times a notebook's command in the page, until the first frame that shows its result.

(() => {
  const PATIENCE_MILLISECONDS = 180_000;
  /** An extension may ask the kernel for more after a run, so one idle moment is not the end. */
  const QUIET_MILLISECONDS = 500;

  /** Returns the texts and pictures under a cell. @param {any} cell @returns {string[]} */
  function shownBy(cell) {
    const { outputs } = cell.model;
    const bundles = Array.from({ length: outputs?.length ?? 0 }, (_, n) => outputs.get(n).data);
    return bundles.flatMap((data) => [data["text/plain"], data["image/png"]]).filter(Boolean);
  }

  /** Returns a test that each output has changed, and that none is dimmed. @param {any} panel */
  function watchOutputs(panel) {
    /** @type {any[]} */
    const cells = [...panel.content.widgets];
    const old = cells.map(shownBy);
    /** @param {any} cell @param {number} index */
    const isWaiting = (cell, index) => {
      if (cell.node.classList.contains("spinner-stale")) return true;
      // No rest can move what happens at the very start.
      if (old[index].every((text) => text.startsWith("at 0 s"))) return false;
      const now = shownBy(cell);
      return now.length !== old[index].length || now.every((part, n) => part === old[index][n]);
    };
    // The last cell tends to be the last to change, so this costs a frame next to nothing.
    return () => !cells.findLast(isWaiting);
  }

  /** Returns a test that the panel's stage shows another length. */
  function watchStage() {
    const length = () =>
      document.querySelector(".spinner-stage-host .spinner-stage")?.shadowRoot
        ?.querySelector(".length")?.textContent;
    const old = length();
    return () => (length() || old) !== old;
  }

  /** @param {() => boolean} isDone */
  async function frameWhen(isDone) {
    const deadline = performance.now() + PATIENCE_MILLISECONDS;
    do {
      await new Promise(requestAnimationFrame);
      if (performance.now() > deadline) throw new Error("The notebook did not get there.");
    } while (!isDone());
  }

  /**
   * Returns the milliseconds until the stage or the outputs are new. It waits for both.
   * @param {any} panel @param {string} command @param {"stage" | "outputs"} until
   */
  async function time(panel, command, until) {
    const areOutputsNew = watchOutputs(panel);
    const isDone = until === "stage" ? watchStage() : areOutputsNew;
    const start = performance.now();
    Reflect.get(globalThis, "jupyterapp").commands.execute(command);
    await frameWhen(isDone);
    const milliseconds = performance.now() - start;
    await frameWhen(areOutputsNew);
    return milliseconds;
  }

  /** Waits until the kernel has been idle for a while. @param {any} panel */
  async function settle(panel) {
    const { kernel } = panel.sessionContext.session;
    let lastHeard = performance.now();
    const hear = () => (lastHeard = performance.now());
    kernel.anyMessage.connect(hear);
    await frameWhen(() =>
      kernel.status === "idle" && performance.now() - lastHeard > QUIET_MILLISECONDS
    );
    kernel.anyMessage.disconnect(hear);
  }

  Object.assign(globalThis, { stopwatch: { time, settle } });
})();
