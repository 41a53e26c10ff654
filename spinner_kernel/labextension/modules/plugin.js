// Puts the extension's parts together.

import { forEachKernel, forEachWidget, lab, loadModules } from "./jupyter.js";
import { addLanguage } from "./language.js";
import { LiveNotebook } from "./live_notebook.js";
import { followStages } from "./stage_events.js";
import { addStageButton } from "./stage_panel.js";

/** @param {(name: string) => Promise<unknown>} sharedModule */
export async function createPlugin(sharedModule) {
  await loadModules(sharedModule);
  return {
    id: "spinner-kernel:plugin",
    autoStart: true,
    requires: [lab.codemirror.IEditorLanguageRegistry],
    optional: [lab.notebook.INotebookTracker, lab.console.IConsoleTracker],
    activate,
  };
}

/** @param {any} app @param {any} languages @param {any} notebooks @param {any} consoles */
function activate(app, languages, notebooks, consoles) {
  addLanguage(app, languages);
  const href = new URL("style.css", import.meta.url).href;
  document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href }));

  /** @type {Map<import("./jupyter.js").Context, LiveNotebook>} */
  const open = new Map();
  forEachWidget(notebooks, (view) => {
    const { context } = view;
    const notebook = open.get(context) ?? new LiveNotebook(context);
    open.set(context, notebook);
    context.disposed.connect(() => open.delete(context));
    notebook.addView(view);
    followStages(view.node, view, notebook);
    addStageButton(app, view, notebook);
  });
  forEachWidget(consoles, ({ sessionContext }) => {
    forEachKernel(sessionContext, (kernel) => sendPageFromConsole(kernel, open));
  });
}

/**
 * Lets a console see its notebook's page as it stands, also before anything has run there.
 * @param {import("./jupyter.js").Kernel} kernel
 * @param {Map<unknown, LiveNotebook>} open
 */
function sendPageFromConsole(kernel, open) {
  const requestExecute = kernel.requestExecute.bind(kernel);
  /** @param {object} content @param {boolean} disposeOnDone @param {object} [metadata] */
  kernel.requestExecute = (content, disposeOnDone, metadata) => {
    const sharing = [...open.values()].filter((notebook) => notebook.kernel?.id === kernel.id);
    const [latest] = sharing.sort((a, b) => b.lastRunAt - a.lastRunAt);
    latest?.refresher.giveWay();
    const spinner = latest?.page.describe("run");
    const future = requestExecute(content, disposeOnDone, { ...metadata, spinner });
    future.done.finally(() => latest?.refresher.resume()).catch(() => {});
    return future;
  };
}
