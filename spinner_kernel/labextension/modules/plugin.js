// Puts the extension's parts together.

import { explainDeadWidgets } from "./dead_widgets.js";
import { forEachKernel, forEachWidget, lab, loadModules } from "./jupyter.js";
import { labelOutputs } from "./labels.js";
import { addLanguage } from "./language.js";
import { LiveNotebook } from "./live_notebook.js";
import { drawMessages } from "./messages.js";
import { followStages } from "./stage_events.js";
import { StagePanel } from "./stage_panel.js";

/** @param {(name: string) => Promise<unknown>} sharedModule */
export async function createPlugin(sharedModule) {
  await loadModules(sharedModule);
  return {
    id: "spinner-kernel:plugin",
    autoStart: true,
    requires: [lab.codemirror.IEditorLanguageRegistry],
    optional: [
      lab.notebook.INotebookTracker,
      lab.console.IConsoleTracker,
      lab.apputils.ICommandPalette,
      lab.application.ILayoutRestorer,
    ],
    activate,
  };
}

/** @param {any} app @param {...any} services Those that the plugin asks for. */
function activate(app, ...[languages, notebooks, consoles, palette, restorer]) {
  addLanguage(app, languages);
  const href = new URL("style.css", import.meta.url).href;
  document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href }));

  /** @type {Map<import("./jupyter.js").Context, LiveNotebook>} */
  const open = new Map();
  const panel = notebooks && new StagePanel(app, notebooks, open);
  panel?.register(palette, restorer);
  forEachWidget(notebooks, (view) => {
    const { context } = view;
    const notebook = open.get(context) ?? new LiveNotebook(context);
    open.set(context, notebook);
    context.disposed.connect(() => open.delete(context));
    notebook.addView(view);
    followStages(app, view.node, notebook, () => view, (stage) => cellAround(view, stage));
    drawMessages(view);
    labelOutputs(view);
    explainDeadWidgets(view);
    panel.addView(view);
  });
  forEachWidget(consoles, ({ sessionContext }) => {
    forEachKernel(sessionContext, (kernel) => sendPageFromConsole(kernel, open));
  });
}

/** @param {import("./jupyter.js").NotebookPanel} view @param {Element} element */
function cellAround(view, element) {
  return view.content.widgets.find((/** @type {any} */ cell) => cell.node.contains(element))?.model
    .id;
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
    const spinner = latest?.page.describe("run").message;
    const future = requestExecute(content, disposeOnDone, { ...metadata, spinner });
    future.done.finally(() => latest?.refresher.resume()).catch(() => {});
    return future;
  };
}
