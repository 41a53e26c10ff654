// The one Stage panel. It follows the SPINNER notebook that was active last.

import { isSpinnerNotebook, lab } from "./jupyter.js";
import { NotebookStage } from "./notebook_stage.js";
/** @import { Context, NotebookPanel } from "./jupyter.js" */
/** @import { LiveNotebook } from "./live_notebook.js" */

const ID = "spinner-stage";
const TOGGLE = "spinner:toggle-stage";
const RESTORE = "spinner:restore-stage";

export class StagePanel {
  /**
   * @param {any} app
   * @param {any} views The tracker of notebooks.
   * @param {Map<Context, LiveNotebook>} notebooks
   */
  constructor(app, views, notebooks) {
    this.app = app;
    this.views = views;
    this.notebooks = notebooks;
    // Notebook 7 has room for one document only, and a side panel beside it.
    this.isInSidePanel = "collapseRight" in app.shell && !("mode" in app.shell);
    this.tracker = new lab.apputils.WidgetTracker({ namespace: ID });
    /** @type {any} Null while the panel is closed. */
    this.widget = null;
    /** @type {NotebookStage | null} */
    this.shown = null;
    views.currentChanged.connect(() => this.follow());
  }

  /** @param {any} palette @param {any} restorer Either may be missing. */
  register(palette, restorer) {
    const { commands } = this.app;
    commands.addCommand(TOGGLE, {
      label: "Open or Close the Stage",
      isEnabled: () => Boolean(this.widget ?? this.viewToFollow()),
      execute: () => this.toggle(),
    });
    commands.addKeyBinding({ command: TOGGLE, keys: ["Alt Shift S"], selector: "body" });
    palette?.addItem({ command: TOGGLE, category: "SPINNER" });
    commands.addCommand(RESTORE, { execute: () => this.widget ?? this.open() });
    if (!this.isInSidePanel) restorer?.restore(this.tracker, { command: RESTORE, name: () => ID });
    else if (sessionStorage.getItem(ID)) this.app.restored.then(() => this.reopen());
  }

  /** Gives a notebook its button. @param {NotebookPanel} view */
  addView(view) {
    const button = new lab.apputils.ToolbarButton({
      label: "Stage",
      className: "spinner-stage-button",
      tooltip: "Open or close the stage (Alt+Shift+S)",
      onClick: () => this.toggle(view),
    });
    const update = () => {
      button.setHidden(!isSpinnerNotebook(view.context));
      this.follow();
    };
    const { kernelChanged, statusChanged } = view.sessionContext;
    for (const signal of [kernelChanged, statusChanged, view.context.pathChanged]) {
      signal.connect(update, button);
    }
    view.context.ready.then(() => {
      // Not sooner: Notebook 7.2 fills its toolbar late, and hides a button at its end.
      if (!view.toolbar.insertAfter("cellType", "spinner-stage", button)) {
        view.toolbar.addItem("spinner-stage", button);
      }
      this.uncover(view);
      update();
    });
    view.disposed.connect(() => queueMicrotask(() => this.followAfterClosing()));
    update();
  }

  /**
   * JupyterLab opens a notebook over whatever was clicked last. If that is the panel, the notebook
   * goes to the other notebooks.
   * @param {NotebookPanel} view
   */
  uncover(view) {
    const tabs = tabsOf(this.widget);
    const other = this.views.find((/** @type {NotebookPanel} */ each) => tabsOf(each) !== tabs);
    if (!tabs || !other || tabsOf(view) !== tabs) return;
    this.app.shell.add(view, "main", { mode: "tab-after", ref: other.id });
  }

  /** @param {NotebookPanel} [view] */
  toggle(view = this.viewToFollow()) {
    const isOnShow = this.widget?.isVisible && (!view || this.shown?.view === view);
    if (isOnShow) return this.close();
    if (!this.widget) this.open(view);
    this.app.shell.activateById(this.widget.id);
    if (view && !this.isInSidePanel) this.app.shell.activateById(view.id);
  }

  async reopen() {
    await this.views.currentWidget?.context.ready;
    if (!this.widget && this.viewToFollow()) this.toggle();
  }

  /** @param {NotebookPanel} [beside] */
  open(beside) {
    const widget = this.widget = new lab.widgets.Panel();
    widget.id = ID;
    widget.addClass("spinner-stage-panel");
    widget.title.closable = true;
    widget.onCloseRequest = () => this.close();
    const place = { mode: "split-right", ref: beside?.id, activate: false };
    if (this.isInSidePanel) {
      this.app.shell.add(widget, "right");
      sessionStorage.setItem(ID, "open"); // Notebook 7 keeps no layout through a reload.
    } else {
      this.app.shell.add(widget, "main", place);
      this.tracker.add(widget);
    }
    this.follow();
  }

  close() {
    if (this.isInSidePanel) this.app.shell.collapseRight();
    sessionStorage.removeItem(ID);
    this.shown?.dispose();
    this.widget.dispose();
    this.shown = this.widget = null;
  }

  /** @returns {NotebookPanel | undefined} */
  viewToFollow() {
    /** @param {NotebookPanel} view */
    const fits = (view) =>
      view && !view.isDisposed && view.context.isReady && isSpinnerNotebook(view.context);
    return [this.views.currentWidget, this.shown?.view].find(fits) ?? this.views.find(fits);
  }

  follow() {
    if (!this.widget) return;
    const view = this.viewToFollow(), notebook = this.notebooks.get(view?.context);
    if (this.shown?.notebook !== notebook) {
      this.shown?.dispose();
      this.shown = notebook ? new NotebookStage(this.app, view, notebook) : null;
      if (this.shown) this.widget.addWidget(this.shown.widget);
    } else if (this.shown?.view !== view) {
      this.shown?.follow(view);
    }
    const name = view && lab.coreutils.PathExt.basename(view.context.localPath);
    this.widget.title.label = name ? `Stage: ${name}` : "Stage";
  }

  followAfterClosing() {
    if (this.widget && !this.viewToFollow()) this.close();
    else this.follow();
  }
}

/** Returns the bar that holds a widget's tab, if it has one. @param {any} widget */
function tabsOf(widget) {
  const bars = [...widget?.parent?.tabBars?.() ?? []];
  return bars.find((bar) => bar.titles.includes(widget.title));
}
