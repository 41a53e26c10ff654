// What the Stage panel shows for one notebook: the scene that its active cell belongs to.

import { lab } from "./jupyter.js";
import { followStages, showPlaces } from "./stage_events.js";
/** @import { NotebookPanel, Output } from "./jupyter.js" */
/** @import { LiveNotebook } from "./live_notebook.js" */
/** @import { Ask } from "./refresher.js" */

export class NotebookStage {
  /** @param {any} app @param {NotebookPanel} view @param {LiveNotebook} notebook */
  constructor(app, view, notebook) {
    this.view = view;
    this.notebook = notebook;
    /** @type {string[]} The cells of the scene that is shown. */
    this.ids = [];
    /** @type {string | undefined} */
    this.stamp = undefined;
    /** @type {any} */
    this.stage = null;
    this.rendermime = view.content.rendermime;
    this.messages = new lab.outputarea.OutputArea({
      model: new lab.outputarea.OutputAreaModel({ trusted: true }),
      rendermime: this.rendermime,
    });
    this.widget = new lab.widgets.Panel();
    this.widget.addClass("spinner-stage-host");
    this.widget.addWidget(this.messages);
    followStages(app, this.widget.node, notebook, () => this.view, () => this.ids[0]);
    this.job = (/** @type {Ask} */ ask) => this.update(ask);
    notebook.refresher.firstJobs.add(this.job);
    this.follow(view);
  }

  /** @param {NotebookPanel} view Any view of the notebook. */
  follow(view) {
    this.view.content.activeCellChanged.disconnect(this.followCell, this);
    this.view = view;
    view.content.activeCellChanged.connect(this.followCell, this);
    this.followCell();
  }

  followCell() {
    if (!this.ids.includes(this.activeId())) this.notebook.refresher.startFirstJobs();
  }

  dispose() {
    this.widget.node.querySelector(".spinner-stage")?.spinnerStage?.pause();
    this.widget.dispose();
    this.view.content.activeCellChanged.disconnect(this.followCell, this);
    this.notebook.refresher.firstJobs.delete(this.job);
    showPlaces(this.notebook, []);
  }

  /** Returns the active cell's id. Text belongs to the code that follows it. */
  activeId() {
    const { cells } = this.notebook.page;
    const index = Math.max(this.view.content.activeCellIndex, 0);
    const nearest = [...cells.slice(index), ...cells.slice(0, index).reverse()];
    return nearest.find((cell) => cell.type === "code")?.id;
  }

  /** @param {Ask} ask */
  async update(ask) {
    const { ids, stamp, outputs } = await ask("stage", this.activeId(), { staged: this.stamp });
    if (this.widget.isDisposed || !ids) return;
    this.ids = ids;
    this.stamp = stamp;
    if (outputs) await this.show(outputs);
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
}
