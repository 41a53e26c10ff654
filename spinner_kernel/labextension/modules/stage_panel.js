// The stage as a panel beside the notebook. It shows the scene that the active cell belongs to.

import { lab } from "./jupyter.js";
import { followStages, showPlaces } from "./stage_events.js";
/** @import { NotebookPanel, Output } from "./jupyter.js" */
/** @import { LiveNotebook } from "./live_notebook.js" */
/** @import { Ask } from "./refresher.js" */

let panelCount = 0;

/** @param {any} app @param {NotebookPanel} view @param {LiveNotebook} notebook */
export function addStageButton(app, view, notebook) {
  /** @type {StagePanel | null} */
  let panel = null;
  const button = new lab.apputils.ToolbarButton({
    label: "Stage",
    className: "spinner-stage-button",
    tooltip: "Open or close the stage beside this notebook",
    onClick() {
      if (panel?.widget.isVisible) return panel.close();
      if (panel && !panel.widget.isDisposed) return app.shell.activateById(panel.widget.id);
      panel = new StagePanel(app, view, notebook);
    },
  });
  if (!view.toolbar.insertAfter("cellType", "spinner-stage", button)) {
    view.toolbar.addItem("spinner-stage", button);
  }
  const showForSpinner = () => button.setHidden(!notebook.kernel);
  view.sessionContext.kernelChanged.connect(showForSpinner, button);
  view.sessionContext.statusChanged.connect(showForSpinner, button);
  showForSpinner();
}

class StagePanel {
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
    this.messages = new lab.outputarea.OutputArea({
      model: new lab.outputarea.OutputAreaModel({ trusted: true }),
      rendermime: view.content.rendermime,
    });
    const widget = this.widget = new lab.widgets.Panel();
    widget.id = `spinner-stage-${++panelCount}`;
    widget.addClass("spinner-stage-host");
    widget.addWidget(this.messages);
    Object.assign(widget.title, { label: "Stage", caption: view.title.label, closable: true });
    widget.onCloseRequest = () => widget.dispose();
    followStages(widget.node, view, notebook);

    const update = (/** @type {Ask} */ ask) => this.update(ask);
    notebook.refresher.firstJobs.add(update);
    widget.disposed.connect(() => {
      notebook.refresher.firstJobs.delete(update);
      showPlaces(notebook, []);
    });
    view.disposed.connect(() => widget.dispose(), widget);
    view.content.activeCellChanged.connect(() => {
      if (!this.ids.includes(this.activeId())) notebook.refresher.startFirstJobs();
    }, widget);

    // Notebook 7 has room for one document only, and a side panel beside it.
    this.isInSidePanel = "collapseRight" in app.shell && !("mode" in app.shell);
    this.shell = app.shell;
    if (this.isInSidePanel) app.shell.add(widget, "right");
    else app.shell.add(widget, "main", { mode: "split-right", ref: view.id, activate: false });
    app.shell.activateById(this.isInSidePanel ? widget.id : view.id);
    notebook.refresher.startFirstJobs();
  }

  close() {
    if (this.isInSidePanel) this.shell.collapseRight();
    this.widget.dispose();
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
    const { rendermime } = this.view.content;
    const old = this.stage;
    this.stage = rendermime.createRenderer("text/html");
    old?.dispose();
    this.widget.insertWidget(0, this.stage);
    await this.stage.renderModel(rendermime.createModel({ data: stage.data, trusted: true }));
  }
}
