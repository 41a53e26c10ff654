// What the Stage panel shows for one notebook. It follows the active cell from scene to scene,
// but while it plays or loops, it keeps its scene until the user asks for another.

import { lab } from "./jupyter.js";
import { followStages, showPlaces } from "./stage_events.js";
/** @import { NotebookPanel, Output } from "./jupyter.js" */
/** @import { LiveNotebook } from "./live_notebook.js" */
/** @import { Ask } from "./refresher.js" */

const NO_KERNEL = "This notebook has no kernel, so the stage cannot follow it. " +
  "Choose Restart Kernel in the Kernel menu.";

export class NotebookStage {
  /** @param {any} app @param {NotebookPanel} view @param {LiveNotebook} notebook */
  constructor(app, view, notebook) {
    this.view = view;
    this.notebook = notebook;
    /** @type {string[]} The cells of the scene that is shown. */
    this.ids = [];
    /** @type {string[]} Those of them that the user chose, or has added since. See `keptId`. */
    this.keptIds = [];
    /** @type {Set<string>} The page's cells when the stage was made. */
    this.knownIds = new Set();
    /** @type {string | undefined} A cell of the scene that the user has asked for. */
    this.chosenId = undefined;
    /** @type {string | undefined} */
    this.stamp = undefined;
    /** @type {any} */
    this.stage = null;
    this.rendermime = view.content.rendermime;
    this.messages = new lab.outputarea.OutputArea({
      model: new lab.outputarea.OutputAreaModel({ trusted: true }),
      rendermime: this.rendermime,
    });
    this.switchButton = document.createElement("button");
    this.switchButton.className = "spinner-switch-scene jp-mod-styled jp-mod-accept";
    this.switchButton.onclick = () => this.switchScene();
    this.notice = new lab.widgets.Widget();
    this.notice.addClass("spinner-stage-notice");
    this.widget = new lab.widgets.Panel();
    this.widget.addClass("spinner-stage-host");
    this.widget.addWidget(this.notice);
    this.widget.addWidget(this.messages);
    followStages(app, this.widget.node, notebook, () => this.view, () => this.ids[0]);
    this.job = (/** @type {Ask} */ ask) => this.update(ask);
    notebook.refresher.firstJobs.add(this.job);
    for (const signal of this.kernelSignals) signal.connect(this.showNotice, this);
    this.follow(view);
  }

  get kernelSignals() {
    const { kernelChanged, statusChanged } = this.notebook.context.sessionContext;
    return [kernelChanged, statusChanged];
  }

  /** @returns {any} */
  get player() {
    return this.widget.node.querySelector(".spinner-stage")?.spinnerStage;
  }

  get keepsScene() {
    return Boolean(this.player?.isPlaying || this.player?.loop);
  }

  /** @param {NotebookPanel} view Any view of the notebook. */
  follow(view) {
    this.view.content.activeCellChanged.disconnect(this.followCell, this);
    this.view = view;
    view.content.activeCellChanged.connect(this.followCell, this);
    this.followCell();
  }

  followCell() {
    if (this.keepsScene || this.ids.includes(this.activeCell()?.id)) return this.showNotice();
    this.notebook.refresher.startFirstJobs();
    if (!this.notebook.refresher.kernel) this.showNotice();
  }

  switchScene() {
    this.chosenId = this.activeCell()?.id;
    this.player?.setLoop(null);
    this.player?.seek(0);
    this.notebook.refresher.startFirstJobs();
  }

  dispose() {
    this.player?.pause();
    this.widget.dispose();
    this.view.content.activeCellChanged.disconnect(this.followCell, this);
    for (const signal of this.kernelSignals) signal.disconnect(this.showNotice, this);
    this.notebook.refresher.firstJobs.delete(this.job);
    showPlaces(this.notebook, []);
  }

  /** Returns the active code cell. Text belongs to the code that follows it. */
  activeCell() {
    const { cells } = this.notebook.page;
    const index = Math.max(this.view.content.activeCellIndex, 0);
    const nearest = [...cells.slice(index), ...cells.slice(0, index).reverse()];
    return nearest.find((cell) => cell.type === "code");
  }

  /**
   * Returns a cell of the scene to keep, if any is left. That is the looped cell, or else the
   * middle one, which stays where it is when one cell moves to another scene. Cells that have
   * joined the scene do not count, since a `%reset` that is taken away may come back.
   */
  keptId() {
    const ids = this.notebook.page.codeCells.map(({ id }) => id);
    const among = (/** @type {string[]} */ some) => ids.filter((id) => some.includes(id));
    const left = [[this.player?.loop?.cellId], this.keptIds, this.ids].map(among)
      .find((some) => some.length);
    return left?.[Math.floor((left.length - 1) / 2)];
  }

  /** @param {Ask} ask @returns {Promise<void>} */
  async update(ask) {
    const keptId = () => this.keepsScene ? this.keptId() : undefined;
    const wanted = this.chosenId ?? keptId();
    if (!wanted) this.player?.pause(); // Its scene is gone, and nobody has asked to hear another.
    const cellId = wanted ?? this.activeCell()?.id;
    const { ids, stamp, outputs } = await ask("stage", cellId, { staged: this.stamp });
    if (this.widget.isDisposed || !ids) return;
    // The user may have pressed Play while the kernel made another scene's stage.
    if (!wanted && keptId() && !ids.includes(keptId())) return this.update(ask);
    /** @param {string} id */
    const isKept = (id) => this.keptIds.includes(id) || !this.knownIds.has(id);
    this.keptIds = wanted && !this.chosenId ? ids.filter(isKept) : ids;
    this.knownIds = new Set(this.notebook.page.codeCells.map(({ id }) => id));
    this.chosenId = undefined;
    this.ids = ids;
    this.stamp = stamp;
    if (outputs) await this.show(outputs);
    this.showNotice();
  }

  /** When the scene cannot be shown, the last stage stays and plays on. @param {Output[]} outputs */
  async show(outputs) {
    const stage = outputs.find((output) => output.data?.["text/html"]);
    this.messages.model.fromJSON(outputs.filter((output) => output !== stage));
    if (!stage) return;
    const { rendermime, stage: old } = this;
    this.stage = rendermime.createRenderer("text/html");
    old?.dispose();
    this.widget.insertWidget(0, this.stage);
    await this.stage.renderModel(rendermime.createModel({ data: stage.data, trusted: true }));
  }

  /** Says why the stage does not follow the active cell, if it does not. */
  showNotice() {
    const { page, context: { sessionContext } } = this.notebook, active = this.activeCell();
    const hasNoKernel = sessionContext.hasNoKernel || sessionContext.kernelDisplayStatus === "dead";
    const isElsewhere = active && this.ids.length && !this.ids.includes(active.id);
    this.switchButton.textContent = `Switch to the scene of cell ${page.cells.indexOf(active) + 1}`;
    const notice = hasNoKernel ? [NO_KERNEL] : isElsewhere ? [this.switchButton] : [];
    this.notice.node.replaceChildren(...notice);
  }
}
