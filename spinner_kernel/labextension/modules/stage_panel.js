// The one Stage panel. It follows the SPINNER notebook that was active last.

import { isSpinnerNotebook, lab } from "./jupyter.js";
import { NotebookStage } from "./notebook_stage.js";
/** @import { Context, NotebookPanel } from "./jupyter.js" */
/** @import { LiveNotebook } from "./live_notebook.js" */

const ID = "spinner-stage";
const TOGGLE = "spinner:toggle-stage";
const RESTORE = "spinner:restore-stage";
/** The part of the window's width that the panel gets in a sidebar, at the least. */
const SIDEBAR_SHARE = 0.4;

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
    this.tracker = new lab.apputils.WidgetTracker({ namespace: ID });
    /** @type {any} Null while the panel is closed. */
    this.widget = null;
    /** @type {NotebookStage | null} */
    this.shown = null;
    views.currentChanged.connect(() => this.follow());
    app.shell.modeChanged?.connect(() => this.widget && this.place(this.shown?.view));
    this.keepUncovered();
  }

  /** Notebook 7 and JupyterLab's Simple mode show one document only, and a sidebar beside it. */
  get isInSidebar() {
    const { shell } = this.app;
    return "collapseRight" in shell && shell.mode !== "multiple-document";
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
    restorer?.restore(this.tracker, { command: RESTORE, name: () => ID });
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
      update();
      this.app.restored.then(() => this.reopenSidebar());
    });
    view.disposed.connect(() => queueMicrotask(() => this.followAfterClosing()));
    update();
  }

  /**
   * Makes new tabs open beside the notebook while the panel has the focus. JupyterLab would open
   * them over the panel, and has no setting for that.
   */
  keepUncovered() {
    const { shell } = this.app, add = shell.add.bind(shell);
    /** @param {any} widget @param {string} [area] @param {{ref?: string}} [options] */
    shell.add = (widget, area, options) => {
      const wouldCover = this.shown && shell.currentWidget === this.widget && !options?.ref;
      add(widget, area, wouldCover ? { ...options, ref: this.shown?.view.id } : options);
    };
  }

  /** @param {NotebookPanel} [view] */
  toggle(view = this.viewToFollow()) {
    const isOnShow = this.widget?.isVisible && (!view || this.shown?.view === view);
    if (isOnShow) return this.close();
    if (!this.widget) this.open(view);
    this.app.shell.activateById(this.widget.id);
    if (view) this.app.shell.activateById(view.id);
  }

  /** Brings the panel back after a reload. The application does that only for its main area. */
  reopenSidebar() {
    if (sessionStorage.getItem(ID) && !this.widget && this.viewToFollow()) this.toggle();
  }

  /** @param {NotebookPanel} [beside] */
  open(beside) {
    const widget = this.widget = new lab.widgets.Panel();
    widget.id = ID;
    widget.addClass("spinner-stage-panel");
    widget.title.caption = "Stage"; // Notebook 7's View menu names a sidebar by this.
    widget.title.closable = true;
    widget.onCloseRequest = () => this.close();
    // Not at once, since both also happen briefly while the panel is moved or activated.
    widget.onAfterHide = widget.onAfterDetach = () => queueMicrotask(() => this.onHidden());
    this.tracker.add(widget);
    this.place(beside);
    this.follow();
  }

  /** Puts the panel where the application's mode has room for it. @param {NotebookPanel} [beside] */
  place(beside) {
    const { app: { shell }, widget } = this;
    if (this.isInSidebar) {
      shell.add(widget, "right");
      shell.activateById(ID);
      widenSidebar(widget);
      sessionStorage.setItem(ID, "open");
    } else {
      shell.add(widget, "main", { mode: "split-right", ref: beside?.id, activate: false });
      sessionStorage.removeItem(ID);
    }
  }

  /** Closes a panel whose sidebar was put away, and puts back one that lost its place. */
  onHidden() {
    if (!this.widget || this.widget.isVisible) return;
    // On leaving Simple mode, JupyterLab may restore an older layout that lacks the panel.
    if (!this.widget.parent) this.place(this.shown?.view);
    else if (this.isInSidebar) this.close(); // A sidebar's × only hides it.
  }

  close() {
    // The sidebar stays open if it has turned to something else.
    if (this.isInSidebar && this.widget.isVisible) this.app.shell.collapseRight();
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

/** Widens the right sidebar, which holds this widget, at the cost of the document. @param {any} widget */
function widenSidebar(widget) {
  let split = widget.parent;
  while (split && !(split instanceof lab.widgets.SplitPanel)) split = split.parent;
  if (split?.widgets.length !== 3) return;
  const [left, , right] = split.relativeSizes();
  if (right < SIDEBAR_SHARE) {
    split.setRelativeSizes([left, 1 - left - SIDEBAR_SHARE, SIDEBAR_SHARE]);
  }
}
