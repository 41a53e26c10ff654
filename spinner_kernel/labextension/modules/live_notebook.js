// One open notebook with a SPINNER kernel: sends its page with each run, and notices each change.

import { forEachKernel, isSpinnerNotebook, lab, spinnerKernel, textOf } from "./jupyter.js";
import { Marks, STORED } from "./marks.js";
import { Page } from "./page.js";
import { Refresher } from "./refresher.js";
/** @import { CellModel, Context, Kernel, NotebookPanel } from "./jupyter.js" */

export class LiveNotebook {
  /** @param {Context} context */
  constructor(context) {
    this.context = context;
    /** @type {Set<NotebookPanel>} */
    this.views = new Set();
    this.page = new Page(context);
    this.marks = new Marks(this.views);
    this.refresher = new Refresher(this.page, this.marks, this.views);
    this.lastRunAt = 0;
    /** Whether the latest change to the notebook came from another browser that shares it. */
    this.isChangeRemote = false;
    /** @type {WeakSet<CellModel>} */
    this.watched = new WeakSet();
    forEachKernel(context.sessionContext, (kernel) => this.sendPageTo(kernel));
    context.sessionContext.kernelChanged.connect(() => this.showMarks());
    context.ready.then(() => this.watchCells());
    context.saveState.connect((/** @type {unknown} */ _, /** @type {string} */ state) => {
      if (state === "started") this.storeMarks();
    });
    let folder = lab.coreutils.PathExt.dirname(context.path);
    context.pathChanged.connect(() => {
      const old = folder;
      folder = lab.coreutils.PathExt.dirname(context.path);
      if (folder !== old) this.refresher.start(); // Its recordings and imports are others now.
    });
  }

  get kernel() {
    return spinnerKernel(this.context.sessionContext);
  }

  /** @param {NotebookPanel} view */
  addView(view) {
    this.views.add(view);
    view.disposed.connect(() => this.views.delete(view));
    this.context.ready.then(() => this.showMarks());
    // An emptied cell is never sent to the kernel, so its run is noticed here.
    /** @param {unknown} _ @param {{notebook: unknown, cell: any}} run */
    const onRun = (_, { notebook, cell }) => {
      if (notebook !== view.content || cell.model?.type !== "code") return;
      if (textOf(cell.model).trim()) return;
      this.marks.noteRun(cell.model);
      this.refresher.start();
    };
    lab.notebook.NotebookActions.executed.connect(onRun, view);
  }

  showMarks() {
    this.marks.isOn = isSpinnerNotebook(this.context);
    this.marks.show();
  }

  storeMarks() {
    if (!this.marks.isOn) return;
    for (const cell of this.page.cells) if (cell.type === "code") this.marks.store(cell);
  }

  /** Only the browser that made a change refreshes the outputs, or each would add its own. */
  followChange() {
    if (this.isChangeRemote) this.refresher.startFirstJobs();
    else this.refresher.start();
  }

  /** @param {Kernel} kernel */
  sendPageTo(kernel) {
    this.showMarks();
    const requestExecute = kernel.requestExecute.bind(kernel);
    /** @param {object} content @param {boolean} disposeOnDone @param {any} [metadata] */
    kernel.requestExecute = (content, disposeOnDone, metadata) => {
      const cell = !metadata?.spinner && this.page.cellWithId(metadata?.cellId);
      if (!cell) return requestExecute(content, disposeOnDone, metadata);
      this.refresher.giveWay();
      const page = { spinner: this.page.describe("run"), cellOrder: this.page.order() };
      const future = requestExecute(content, disposeOnDone, { ...metadata, ...page });
      this.followRun(cell, future);
      return future;
    };
    this.refresher.startFirstJobs(); // A panel may be waiting for the kernel.
    const interrupt = kernel.interrupt.bind(kernel);
    kernel.interrupt = () => {
      this.refresher.stop();
      return interrupt();
    };
  }

  /** @param {CellModel} cell @param {any} future */
  async followRun(cell, future) {
    this.lastRunAt = performance.now();
    this.page.stamps.delete(cell);
    this.marks.noteRun(cell);
    const reply = await future.done.catch(() => null); // A restart, or another run of the cell.
    const stamp = reply?.content.spinner?.stamp;
    if (stamp) this.page.stamps.set(cell, stamp);
    if (reply?.content.ename === "KeyboardInterrupt") this.refresher.stop();
    else if (stamp) this.refresher.start();
    this.refresher.resume();
  }

  watchCells() {
    /** @param {{local: boolean}} transaction */
    const noteOrigin = ({ local }) => (this.isChangeRemote = !local);
    this.context.model.sharedModel.ydoc.on("beforeObserverCalls", noteOrigin);
    this.page.cells.forEach((cell) => this.watch(cell));
    /** @param {unknown} _ @param {{type: string, newValues: CellModel[]}} change */
    const onChange = (_, { type, newValues }) => {
      this.page.cells.forEach((cell) => this.watch(cell));
      queueMicrotask(() => this.showMarks());
      // A new, empty cell changes nothing but the numbers that messages give to cells.
      const isEmptyCell = type === "add" && newValues.every((cell) => !textOf(cell).trim());
      if (!isEmptyCell || this.lastRunAt) this.followChange();
    };
    this.context.model.cells.changed.connect(onChange);
  }

  /** @param {CellModel} cell */
  watch(cell) {
    if (cell.type !== "code" || this.watched.has(cell)) return;
    this.watched.add(cell);
    this.page.noteRun(cell);
    this.marks.watch(cell);
    /** @param {unknown} _ @param {{key: string}} change */
    const onMetadata = (_, { key }) => {
      if (key === "tags") this.followChange();
      if (key !== STORED || !this.isChangeRemote) return;
      this.marks.restore(cell);
      queueMicrotask(() => this.showMarks());
    };
    cell.metadataChanged.connect(onMetadata);
    /** @param {unknown} _ @param {{executionStateChange?: {newValue: string}}} change */
    const onChange = (_, { executionStateChange }) => {
      if (!this.isChangeRemote || executionStateChange?.newValue !== "running") return;
      this.marks.noteRun(cell);
      this.followChange();
    };
    cell.sharedModel.changed.connect(onChange);
  }
}
