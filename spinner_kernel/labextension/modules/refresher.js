// Asks the kernel which outputs are out of date, and then for those, many in each request.
// Whatever the user runs goes first.

import { spinnerKernel } from "./jupyter.js";
import { idsInView, loadPicture, swapOutputs } from "./outputs.js";
/** @import { NotebookPanel, Output } from "./jupyter.js" */
/** @import { Marks } from "./marks.js" */
/** @import { Page } from "./page.js" */

/** @typedef {(task: string, cellId?: string, more?: object) => Promise<any>} Ask */
/** @typedef {{id: string, outputs?: Output[], stamp: string}} Refreshed */

/** @typedef {{cellId: string, time: number, answer: (values: object | null) => void}} Question */

/** The round of requests was overtaken by a run, a change or an interrupt. */
class Overtaken extends Error {}

export class Refresher {
  /** @param {Page} page @param {Marks} marks @param {Set<NotebookPanel>} views */
  constructor(page, marks, views) {
    this.page = page;
    this.marks = marks;
    this.views = views;
    /** @type {Set<(ask: Ask) => Promise<void>>} What goes ahead of the outputs: the stage's panel. */
    this.firstJobs = new Set();
    /** What is left to do. After an interrupt, outputs are dimmed but not made again. */
    this.pending = { dim: false, firstJobs: false, outputs: false };
    /** @type {Question | null} What a paused stage wants to know. It goes after all else. */
    this.question = null;
    this.runsUnderWay = 0;
    this.round = 0;
    this.isWorking = false;
    /** @type {string | null} The id of the request that is to be postponed for a run. */
    this.request = null;
  }

  get kernel() {
    return spinnerKernel(this.page.context.sessionContext);
  }

  /** Brings everything up to date. */
  start() {
    this.pending = { dim: true, firstJobs: true, outputs: true };
    this.restart();
  }

  startFirstJobs() {
    this.pending.firstJobs = true;
    this.restart();
  }

  /**
   * Returns the values at a time of a cell's scene, or null if the question is dropped.
   * @param {string} cellId @param {number} time @returns {Promise<any>}
   */
  valuesAt(cellId, time) {
    this.dropQuestion();
    if (!this.kernel) return Promise.resolve({});
    setTimeout(() => this.work());
    return new Promise((answer) => (this.question = { cellId, time, answer }));
  }

  dropQuestion() {
    this.question?.answer(null);
    this.question = null;
  }

  stop() {
    this.question?.answer({});
    this.question = null;
    this.pending = { dim: true, firstJobs: false, outputs: false };
    this.round++;
    setTimeout(() => this.work());
  }

  /** Makes room for a run of the user's. Each call needs one of `resume`. */
  giveWay() {
    this.runsUnderWay++;
    this.restart();
  }

  resume() {
    this.runsUnderWay--;
    setTimeout(() => this.work());
  }

  restart() {
    this.round++;
    if (this.request) this.postpone(this.request);
    this.request = null;
    setTimeout(() => this.work()); // A merge or a move is several changes in a row.
  }

  /** @param {string} request */
  postpone(request) {
    const { kernel } = this;
    if (!kernel || kernel.status === "dead") return;
    const header = {
      msg_id: `postpone-${request}`,
      msg_type: "postpone_request",
      session: kernel.clientId,
      username: kernel.username,
      date: new Date().toISOString(),
      version: "5.3",
    };
    const rest = { parent_header: {}, metadata: {}, buffers: [] };
    kernel.sendControlMessage({ channel: "control", header, content: { request }, ...rest }, true)
      .done.catch(() => {});
  }

  async work() {
    if (this.isWorking) return;
    this.isWorking = true;
    try {
      while (!this.runsUnderWay && this.kernel) {
        if (Object.values(this.pending).includes(true)) await this.oneRound(this.round);
        else if (this.question) await this.answer(this.question);
        else break;
      }
    } finally {
      this.isWorking = false;
    }
  }

  /** @param {number} round */
  async oneRound(round) {
    /** @type {Ask} */
    const ask = (task, cellId, more) => this.ask(round, task, cellId, more);
    try {
      // Sent together, so that the kernel need not wait for the browser in between.
      const [stale] = await Promise.all([
        this.pending.dim || this.pending.outputs ? this.dim(ask) : [],
        ...[...this.pending.firstJobs ? this.firstJobs : []].map((job) => job(ask)),
      ]);
      await this.refresh(round, new Set(this.pending.outputs ? stale : []));
    } catch (error) {
      if (!(error instanceof Overtaken)) console.warn("SPINNER stopped refreshing:", error);
    }
    if (round === this.round) this.pending = { dim: false, firstJobs: false, outputs: false };
  }

  /** @param {Question} question */
  async answer(question) {
    try {
      question.answer(
        await this.ask(this.round, "values", question.cellId, { time: question.time }),
      );
    } catch (error) {
      if (error instanceof Overtaken) return;
      question.answer({});
    }
    if (this.question === question) this.question = null;
  }

  /** Dims the outputs that are out of date, and returns the cells to ask for. @param {Ask} ask */
  async dim(ask) {
    const plan = await ask("plan");
    if (plan.dim) this.marks.dim(plan.dim);
    return plan.ask ?? [];
  }

  /** Puts the dimmed cells in view first, and then the other dimmed ones. @param {string[]} ids */
  byUrgency(ids) {
    const dimmed = ids.filter((id) => this.marks.staleIds.has(id));
    const inView = dimmed.length ? idsInView(this.views) : new Set();
    return [...new Set([...dimmed.filter((id) => inView.has(id)), ...dimmed, ...ids])];
  }

  /** @param {number} round @param {Set<string>} waiting */
  async refresh(round, waiting) {
    let shown = Promise.resolve();
    /** @param {Refreshed[]} cells */
    const take = (cells) => {
      for (const { id } of cells) waiting.delete(id);
      shown = shown.then(() => this.show(round, cells));
    };
    while (waiting.size) {
      const ids = this.byUrgency([...waiting]);
      const answer = await this.ask(round, "refresh", ids[0], { ids }, take);
      take([{ id: ids[0], ...answer }]); // An older kernel answers for the first cell alone.
    }
    await shown;
  }

  /** @param {number} round @param {Refreshed[]} refreshed */
  async show(round, refreshed) {
    await Promise.all(refreshed.flatMap(({ outputs }) => outputs ?? []).map(loadPicture));
    if (round !== this.round) return;
    const cells = new Map(this.page.cells.map((cell) => [cell.id, cell]));
    const news = new Map();
    for (const { id, outputs, stamp } of refreshed) {
      const cell = cells.get(id);
      if (!outputs || !cell) continue;
      this.page.stamps.set(cell, stamp);
      news.set(cell, outputs);
    }
    this.marks.noteFresh([...news.keys()]); // First, because a dimmed stage lights nothing up.
    swapOutputs(this.views, news);
  }

  /**
   * Sends the page with a task, and returns the kernel's answer.
   * @param {number} round @param {string} task @param {string} [cellId] @param {object} [more]
   * @param {(cells: Refreshed[]) => void} [onRefreshed]
   */
  async ask(round, task, cellId, more, onRefreshed) {
    while (round === this.round) {
      // A stage was made from the text that was last sent. What has been typed since must not run.
      const page = task === "values" && this.page.sent || this.page.describe(task);
      const spinner = { ...page, task, ...more };
      const content = { code: "", silent: true, store_history: false, stop_on_error: false };
      const future = this.kernel.requestExecute(content, true, { spinner, cellId });
      const request = future.msg.header.msg_id;
      if (task !== "plan" || !this.request) this.request = request; // A plan runs nothing.
      future.onIOPub = (/** @type {any} */ { header, content }) => {
        if (header.msg_type === "spinner_refreshed") onRefreshed?.(content.cells);
      };
      const reply = await future.done.finally(() => {
        if (this.request === request) this.request = null;
      });
      if (reply.content.ename === "KeyboardInterrupt") this.stop();
      // Right after a cell has failed, a kernel turns requests away.
      if (reply.content.status !== "aborted" && round === this.round) {
        return reply.content.spinner ?? {};
      }
    }
    throw new Overtaken();
  }
}
