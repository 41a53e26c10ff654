// Asks the kernel which outputs are out of date, and then for those, many in each request.
// Whatever the user runs goes first.

import { spinnerKernel } from "./jupyter.js";
import { idsInView, loadPicture, swapOutputs } from "./outputs.js";
import { read } from "./page.js";
import { hasRun } from "./records.js";
/** @import { CellModel, NotebookPanel, Output } from "./jupyter.js" */
/** @import { Made, Page, SentPage } from "./page.js" */

/** @typedef {(task: string, cellId?: string, more?: object) => Promise<any>} Ask */
/** @typedef {{id: string, outputs?: Output[]} & Made} Refreshed */

/** @typedef {{cellId: string, time: number, answer: (values: object | null) => void}} Question */

/** The round of requests was overtaken by a run, a change or an interrupt. */
class Overtaken extends Error {}

/**
 * A refresh teaches the kernel which `%reset` works, so its next plan may differ. Two passes are
 * enough, unless a file keeps changing.
 */
const MOST_PASSES = 3;
/** A round fails when the kernel restarts. More tries could make a kernel crash again and again. */
const MOST_TRIES = 2;

export class Refresher {
  /**
   * @param {Page} page @param {Set<NotebookPanel>} views
   * @param {{update: () => void, mark: () => void}} notebook Shows the marks: soon, or at once.
   */
  constructor(page, views, notebook) {
    this.page = page;
    this.views = views;
    this.notebook = notebook;
    /** @type {Set<(ask: Ask) => Promise<void>>} What goes ahead of the outputs: the stage's panel. */
    this.firstJobs = new Set();
    /** What is left to do. After an interrupt, outputs are dimmed but not made again. */
    this.pending = { dim: false, firstJobs: false, outputs: false };
    /** @type {Question | null} What a paused stage wants to know. It goes after all else. */
    this.question = null;
    this.runsUnderWay = 0;
    this.round = 0;
    /** @type {SentPage | null} The page as this round has first sent it. Typing only marks. */
    this.roundPage = null;
    this.failures = 0;
    this.isWorking = false;
    /** @type {string | null} The id of the request that is to be postponed for a run. */
    this.request = null;
  }

  get kernel() {
    const kernel = spinnerKernel(this.page.context.sessionContext);
    return kernel?.status === "dead" ? null : kernel;
  }

  get hasWork() {
    return Object.values(this.pending).includes(true) && this.failures < MOST_TRIES;
  }

  /** Whether outputs or the panel are still going to change. */
  get isBusy() {
    return this.runsUnderWay > 0 || (this.hasWork && Boolean(this.kernel));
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
    this.workSoon();
    return new Promise((answer) => (this.question = { cellId, time, answer }));
  }

  /** @param {object | null} [answer] With `{}`, the stage goes on without values. */
  dropQuestion(answer = null) {
    this.question?.answer(answer);
    this.question = null;
  }

  stop() {
    this.dropQuestion({});
    this.pending = { dim: true, firstJobs: false, outputs: false };
    this.round++;
    this.workSoon();
  }

  /** Makes room for a run of the user's. Each call needs one of `resume`. */
  giveWay() {
    this.runsUnderWay++;
    this.restart();
  }

  resume() {
    this.runsUnderWay--;
    this.workSoon();
  }

  restart() {
    this.round++;
    if (this.request) this.postpone(this.request);
    this.request = null;
    this.failures = 0;
    this.workSoon();
  }

  workSoon() {
    setTimeout(() => this.work()); // A merge or a move is several changes in a row.
    this.notebook.update();
  }

  /** @param {string} request */
  postpone(request) {
    const { kernel } = this;
    if (!kernel) return;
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
        if (this.hasWork) await this.oneRound(this.round);
        else if (this.question) await this.answer(this.question);
        else break;
      }
      if (!this.kernel) this.dropQuestion({});
    } finally {
      this.isWorking = false;
      this.notebook.update();
    }
  }

  /** Does what is pending. After a failure, that stays pending. @param {number} round */
  async oneRound(round) {
    /** @type {Ask} */
    const ask = async (task, cellId, more) => (await this.ask(round, task, cellId, more)).answer;
    const { dim, firstJobs, outputs } = this.pending;
    this.roundPage = null;
    try {
      // Sent together, so that the kernel need not wait for the browser in between.
      const planning = dim || outputs ? this.plan(round) : null;
      const jobs = Promise.all([...firstJobs ? this.firstJobs : []].map((job) => job(ask)));
      await Promise.allSettled([planning, jobs]); // A panel that fails holds no output back.
      let plan = await planning;
      for (let pass = 0; outputs && plan?.ask.length && pass < MOST_PASSES; pass++) {
        await this.refresh(round, plan);
        plan = await this.plan(round);
      }
      await jobs;
      if (round === this.round) this.pending = { dim: false, firstJobs: false, outputs: false };
    } catch (error) {
      if (error instanceof Overtaken) return;
      console.warn("SPINNER could not refresh:", error);
      this.failures++;
    }
  }

  /** @param {Question} question */
  async answer(question) {
    try {
      const { cellId, time } = question;
      question.answer((await this.ask(this.round, "values", cellId, { time })).answer);
    } catch (error) {
      if (error instanceof Overtaken) return;
      question.answer({});
    }
    if (this.question === question) this.question = null;
  }

  /** Dims the outputs that are out of date, and returns the kernel's plan. @param {number} round */
  async plan(round) {
    const { sent, answer } = await this.ask(round, "plan");
    if (answer.dim) this.page.recordPlan(sent, answer);
    this.notebook.mark();
    return { dim: new Set(answer.dim), ask: answer.ask ?? [] };
  }

  /** @param {number} round @param {{dim: Set<string>, ask: string[]}} plan */
  async refresh(round, { dim, ask }) {
    const waiting = new Set(ask);
    let shown = Promise.resolve();
    /** @param {SentPage} sent @param {Refreshed[]} cells */
    const take = (sent, cells) => {
      for (const { id } of cells) waiting.delete(id);
      shown = shown.then(() => this.show(round, sent, cells));
    };
    while (waiting.size) {
      // The dimmed cells in view go first, and then the other dimmed ones.
      const dimmed = [...waiting].filter((id) => dim.has(id));
      const inView = dimmed.length ? idsInView(this.views) : new Set();
      const ids = [...new Set([...dimmed.filter((id) => inView.has(id)), ...dimmed, ...waiting])];
      const { sent, answer } = await this.ask(round, "refresh", ids[0], { ids }, take);
      take(sent, [{ id: ids[0], ...answer }]); // An older kernel answers for the first cell alone.
    }
    await shown;
  }

  /** @param {number} round @param {SentPage} sent @param {Refreshed[]} refreshed */
  async show(round, sent, refreshed) {
    await Promise.all(refreshed.flatMap(({ outputs }) => outputs ?? []).map(loadPicture));
    if (round !== this.round) return;
    const cells = new Map(this.page.codeCells.map((cell) => [cell.id, cell]));
    /** @type {[CellModel, Refreshed][]} */
    const made = [];
    for (const each of refreshed) {
      const cell = cells.get(each.id);
      const isClearedSince = cell && sent.cell(each.id)?.hadOutput && !hasRun(read(cell));
      if (cell && each.outputs && !isClearedSince) made.push([cell, each]);
    }
    if (!made.length) return;
    swapOutputs(this.views, new Map(made.map(([cell, { outputs = [] }]) => [cell, outputs])));
    this.page.recordOutputs(sent, made);
    this.notebook.mark();
  }

  /**
   * Sends the page with a task, and returns that page and the kernel's answer.
   * @param {number} round @param {string} task @param {string} [cellId] @param {object} [more]
   * @param {(sent: SentPage, cells: Refreshed[]) => void} [onRefreshed]
   */
  async ask(round, task, cellId, more, onRefreshed) {
    while (round === this.round && this.kernel) {
      // A stage was made from the text that was last sent. What has been typed since must not run.
      const sent = task === "values" && this.page.sent || this.page.describe(task, this.roundPage);
      this.roundPage ??= sent;
      const spinner = { ...sent.message, task, ...more };
      const content = { code: "", silent: true, store_history: false, stop_on_error: false };
      const future = this.kernel.requestExecute(content, true, { spinner, cellId });
      const request = future.msg.header.msg_id;
      if (task !== "plan" || !this.request) this.request = request; // A plan runs nothing.
      future.onIOPub = (/** @type {any} */ { header, content }) => {
        if (header.msg_type === "spinner_refreshed") onRefreshed?.(sent, content.cells);
      };
      const reply = await future.done.finally(() => {
        if (this.request === request) this.request = null;
      });
      if (reply.content.ename === "KeyboardInterrupt") this.stop();
      // Right after a cell has failed, a kernel turns requests away.
      if (reply.content.status !== "aborted" && round === this.round) {
        return { sent, answer: reply.content.spinner ?? {} };
      }
    }
    throw new Overtaken();
  }
}
