// One open notebook with a SPINNER kernel: sends its page with each run, and notices each change.

import { forEachKernel, isSpinnerNotebook, lab, spinnerKernel, textOf } from "./jupyter.js";
import { showMarks } from "./marks.js";
import { Page, RECORD } from "./page.js";
import { Refresher } from "./refresher.js";
/** @import { CellModel, Context, Kernel, NotebookPanel } from "./jupyter.js" */
/** @import { SentPage } from "./page.js" */

/** Milliseconds. Changes come in bursts, and the marks are worked out once for each. */
const MARKING_DELAY = 30;

export class LiveNotebook {
  /** @param {Context} context */
  constructor(context) {
    this.context = context;
    /** @type {Set<NotebookPanel>} */
    this.views = new Set();
    this.page = new Page(context);
    this.refresher = new Refresher(this.page, this.views, this);
    this.lastRunAt = 0;
    /** @type {Map<CellModel, unknown>} The cells that are running, each with its latest request. */
    this.running = new Map();
    /** Whether the latest change to the notebook came from another browser that shares it. */
    this.isChangeRemote = false;
    /** Whether the cells that it was opened with have been given their records. */
    this.hasRecords = false;
    /** @type {number | undefined} */
    this.markingTimer = undefined;
    /** @type {WeakSet<CellModel>} */
    this.watched = new WeakSet();
    forEachKernel(context.sessionContext, (kernel) => this.sendPageTo(kernel));
    context.sessionContext.kernelChanged.connect(() => this.update());
    context.ready.then(() => this.watchCells());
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
    this.context.ready.then(() => this.update());
    // These runs never reach the kernel: of an emptied cell, and of text, which may name a section.
    /** @param {unknown} _ @param {{notebook: unknown, cell: any}} run */
    const onRun = (_, { notebook, cell: { model } }) => {
      if (notebook !== view.content || !model || !this.kernel) return;
      const isEmptied = model.type === "code" && !textOf(model).trim();
      if (isEmptied) this.page.recordBlank(model);
      if (isEmptied || (model.type === "markdown" && this.page.sent)) this.refresher.start();
    };
    lab.notebook.NotebookActions.executed.connect(onRun, view);
  }

  /** Brings the marks up to date soon. */
  update() {
    this.markingTimer ??= setTimeout(() => this.mark(), MARKING_DELAY);
    this.showWhetherSettled();
  }

  mark() {
    clearTimeout(this.markingTimer);
    this.markingTimer = undefined;
    if (this.context.isDisposed || !this.context.isReady) return;
    const isOurs = isSpinnerNotebook(this.context);
    if (isOurs && !this.hasRecords) this.page.recordOpening();
    this.hasRecords ||= isOurs;
    showMarks(this.views, isOurs ? this.page.codeCells : [], (cell) => this.running.has(cell));
    this.showWhetherSettled();
  }

  /** Tests wait for this attribute, which says that nothing more will change. */
  showWhetherSettled() {
    const isSettled = String(this.markingTimer === undefined && !this.refresher.isBusy);
    for (const { node } of this.views) {
      if (node.dataset.spinnerSettled !== isSettled) node.dataset.spinnerSettled = isSettled;
    }
  }

  /** Only the browser that made a change refreshes the outputs, or each would add its own. */
  followChange() {
    if (this.isChangeRemote) this.refresher.startFirstJobs();
    else this.refresher.start();
  }

  /** @param {Kernel} kernel */
  sendPageTo(kernel) {
    this.mark();
    const requestExecute = kernel.requestExecute.bind(kernel);
    /** @param {object} content @param {boolean} disposeOnDone @param {any} [metadata] */
    kernel.requestExecute = (content, disposeOnDone, metadata) => {
      const cell = !metadata?.spinner && this.page.cellWithId(metadata?.cellId);
      if (!cell) return requestExecute(content, disposeOnDone, metadata);
      const sent = this.page.describe("run");
      const page = { spinner: sent.message, cellOrder: this.page.order() };
      const future = requestExecute(content, disposeOnDone, { ...metadata, ...page });
      this.followRun(cell, sent, future);
      return future;
    };
    this.refresher.startFirstJobs(); // A panel may be waiting for the kernel.
    const interrupt = kernel.interrupt.bind(kernel);
    kernel.interrupt = () => {
      this.refresher.stop();
      return interrupt();
    };
  }

  /** @param {CellModel} cell @param {SentPage} sent @param {any} future */
  async followRun(cell, sent, future) {
    this.refresher.giveWay();
    this.lastRunAt = performance.now();
    this.running.set(cell, future);
    this.page.recordStart(cell);
    const reply = await future.done.catch(() => null); // A restart, or another run of the cell.
    const { status, execution_count: count, spinner: made } = reply?.content ?? {};
    if (this.running.get(cell) === future) {
      this.running.delete(cell);
      const hasRun = reply && status !== "aborted" && !cell.isDisposed;
      if (hasRun) this.page.recordOutputs(sent, [[cell, { ...made, count }]]);
    }
    if (reply?.content.ename === "KeyboardInterrupt") this.refresher.stop();
    else if (made?.stamp) this.refresher.start();
    this.refresher.resume();
  }

  watchCells() {
    const { cells, sharedModel: { ydoc } } = this.context.model;
    /** @param {{local: boolean}} transaction */
    const onAnyChange = ({ local }) => {
      this.isChangeRemote = !local;
      this.update();
    };
    ydoc.on("beforeObserverCalls", onAnyChange);
    this.page.cells.forEach((cell) => this.watch(cell));
    /** @param {unknown} _ @param {{newValues: CellModel[]}} change */
    const onListChange = (_, { newValues }) => {
      this.page.cells.forEach((cell) => this.watch(cell));
      const isOurs = isSpinnerNotebook(this.context) && !this.isChangeRemote;
      if (isOurs) queueMicrotask(() => this.page.recordNewCells(newValues));
      this.followChange();
    };
    cells.changed.connect(onListChange);
    this.mark();
  }

  /** @param {CellModel} cell */
  watch(cell) {
    if (cell.type !== "code" || this.watched.has(cell)) return;
    this.watched.add(cell);
    /** @param {unknown} _ @param {{key: string}} change */
    const onMetadata = (_, { key }) => {
      if (key === "tags" || (key === RECORD && this.isChangeRemote)) this.followChange();
    };
    cell.metadataChanged.connect(onMetadata);
    /** @param {unknown} _ @param {{type: string, oldValues: unknown[]}} change */
    const onOutputs = (_, { type, oldValues }) => {
      if (this.isChangeRemote) this.page.stamps.delete(cell);
      // A run that loses some of its outputs gets no record, so the cell stays stale.
      if (type !== "set" && oldValues.length) this.running.delete(cell);
    };
    cell.outputs.changed.connect(onOutputs);
  }
}
