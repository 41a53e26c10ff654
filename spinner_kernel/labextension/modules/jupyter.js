// The parts of JupyterLab that the extension uses. JupyterLab's own types would need a download,
// so its objects are `any`, under names that say what they are.

/** @typedef {any} NotebookPanel One view of a notebook. */
/** @typedef {any} Context An open notebook, which all its views share. */
/** @typedef {any} CellModel */
/** @typedef {any} CellWidget A cell in one view. */
/** @typedef {any} Kernel A connection to a kernel. */
/** @typedef {Record<string, any>} Output An output, as a notebook file stores it. */

const MODULES = {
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
  // Where the server runs the cells, no page goes with them, and half a promise would mislead.
  if (lab.coreutils.PageConfig.getOption("serverSideExecution") === "true") return null;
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
