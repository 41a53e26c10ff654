// Loads the extension into JupyterLab and Notebook 7. This has the shape of a module federation
// container, so it needs no build step: the application hands it the modules that it shares.
//
// Browsers keep what is in static/ for a year. So the rest lives in modules/, and a change to this
// file needs a new `?v=` in package.json.
(() => {
  const address = /** @type {HTMLScriptElement} */ (document.currentScript).src;
  /** @type {Record<string, Record<string, {get: () => Promise<() => unknown>}>>} */
  let sharedScope;

  /** @param {string} name */
  async function sharedModule(name) {
    const [newest] = Object.values(sharedScope[name]);
    return (await newest.get())();
  }

  const containers = /** @type {any} */ (globalThis)._JUPYTERLAB ??= {};
  containers["spinner-kernel"] = {
    /** @param {typeof sharedScope} scope */
    init(scope) {
      sharedScope = scope;
    },
    async get() {
      const { createPlugin } = await import(new URL("../modules/plugin.js", address).href);
      const plugin = await createPlugin(sharedModule);
      return () => ({ __esModule: true, default: plugin });
    },
  };
})();
