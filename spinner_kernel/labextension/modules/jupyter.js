// The parts of JupyterLab that the extension uses. JupyterLab's own types would need a download,
// so its objects are `any`, under names that say what they are.

/** @typedef {any} NotebookPanel One view of a notebook. */
/** @typedef {any} Context An open notebook, which all its views share. */
/** @typedef {any} CellModel */
/** @typedef {any} CellWidget A cell in one view. */
/** @typedef {any} Kernel A connection to a kernel. */
/** @typedef {Record<string, any>} Output An output, as a notebook file stores it. */

export const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";

const MODULES = {
  application: "@jupyterlab/application",
  apputils: "@jupyterlab/apputils",
  codemirror: "@jupyterlab/codemirror",
  console: "@jupyterlab/console",
  coreutils: "@jupyterlab/coreutils",
  notebook: "@jupyterlab/notebook",
  outputarea: "@jupyterlab/outputarea",
  language: "@codemirror/language",
  state: "@codemirror/state",
  view: "@codemirror/view",
  widgets: "@lumino/widgets",
};

/** The application's shared modules, by the short names above. */
export const lab = /** @type {Record<keyof typeof MODULES, any>} */ ({});

/** @param {(name: string) => Promise<unknown>} sharedModule */
export async function loadModules(sharedModule) {
  const loading = Object.entries(MODULES).map(async (
    [key, name],
  ) => [key, await sharedModule(name)]);
  Object.assign(lab, Object.fromEntries(await Promise.all(loading)));
}

/**
 * Returns the kernel of a notebook or console, if it is SPINNER's.
 * @param {any} sessionContext
 * @returns {Kernel | null}
 */
export function spinnerKernel(sessionContext) {
  if (runsOnServer()) return null;
  const kernel = sessionContext.session?.kernel;
  const spec = sessionContext.specsManager.specs?.kernelspecs[kernel?.name];
  return kernel && (spec?.language ?? kernel.name) === "spinner" ? kernel : null;
}

/**
 * Calls `action` with each connection to a SPINNER kernel that the session has or gets.
 * @param {any} sessionContext
 * @param {(kernel: Kernel) => void} action
 */
export function forEachKernel(sessionContext, action) {
  const seen = new WeakSet();
  const look = () => {
    const kernel = spinnerKernel(sessionContext);
    if (!kernel || seen.has(kernel)) return;
    seen.add(kernel);
    action(kernel);
  };
  sessionContext.kernelChanged.connect(look);
  sessionContext.statusChanged.connect(look); // The list of kernels may come after the kernel.
  look();
}

/**
 * Calls `action` with each widget that a tracker has or gets.
 * @param {any} tracker
 * @param {(widget: any) => void} action
 */
export function forEachWidget(tracker, action) {
  tracker?.forEach(action);
  tracker?.widgetAdded.connect((/** @type {unknown} */ _, /** @type {any} */ widget) =>
    action(widget)
  );
}

/** @param {CellModel} cell @returns {string} */
export function textOf(cell) {
  return cell.sharedModel.getSource();
}

/**
 * Says whether a notebook is SPINNER's, also while it has no kernel.
 * @param {Context} context
 */
export function isSpinnerNotebook({ sessionContext, model }) {
  if (sessionContext.session?.kernel) return spinnerKernel(sessionContext) !== null;
  return !runsOnServer() && model?.getMetadata("kernelspec")?.language === "spinner";
}

/** Where the server runs the cells, no page goes with them, so the extension stays out. */
function runsOnServer() {
  return lab.coreutils.PageConfig.getOption("serverSideExecution") === "true";
}

/**
 * Returns where a document lies on the server's disk, if the application tells.
 * @param {Context} context
 */
export function fileOf({ localPath }) {
  const { PageConfig } = lab.coreutils;
  // Notebook 7 has only the address, in which a Windows path begins `/c:`.
  const address = PageConfig.getOption("rootUri").replace(/^file:\/\/(\/(?=\w(:|%3A)))?/i, "");
  const root = PageConfig.getOption("serverRoot") || decodeURIComponent(address);
  return root ? `${root}/${localPath}` : undefined;
}

/**
 * Calls `change` on each renderer that a notebook makes for an output of these kinds.
 * @param {NotebookPanel} view @param {string[]} kinds
 * @param {(renderer: any, kind: string) => void} change
 */
export function forEachRenderer({ content: { rendermime } }, kinds, change) {
  const createRenderer = rendermime.createRenderer.bind(rendermime);
  rendermime.createRenderer = (/** @type {string} */ kind) => {
    const renderer = createRenderer(kind);
    if (kinds.includes(kind)) change(renderer, kind);
    return renderer;
  };
}
