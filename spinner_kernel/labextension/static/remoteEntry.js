// The extension for JupyterLab and Notebook 7. It has the shape of a module federation container,
// so it needs no build step: the application hands it the modules that it uses.
(() => {
  const STYLES = Object.entries({
    keyword: "and break continue do else for func if not or repeat return then until while",
    "keyword strong": "boolean double void",
    bool: "all false master null true",
  }).flatMap(([style, words]) => words.split(" ").map((word) => [word, style]));
  const styleOfWord = new Map(STYLES);

  const spinnerMode = {
    name: "spinner",
    startState: () => ({ isInComment: false }),
    languageData: { commentTokens: { line: "//", block: { open: "/*", close: "*/" } } },
    token(stream, state) {
      if (stream.sol() && !state.isInComment && stream.match(/^\s*%[a-z]+[^;]*$/)) return "meta";
      if (stream.eatSpace()) return null;
      if (state.isInComment || stream.match("/*")) {
        state.isInComment = !stream.match(/^.*?\*\//);
        if (state.isInComment) stream.skipToEnd();
        return "comment";
      }
      if (stream.match(/^\/\/.*/)) return "comment";
      if (stream.match(/^("[^"]*"?|'[^']*'?)/)) return "string";
      if (stream.match(/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i)) return "number";
      if (stream.match(/^(:=|\|\||[-+*/%<>=!])/)) return "operator";
      if (stream.match(/^[a-z_]\w*/i)) {
        const isCall = stream.match(/^\s*\(/, false);
        return styleOfWord.get(stream.current()) ?? (isCall ? "propertyName" : "variableName");
      }
      stream.next();
      return null;
    },
  };

  /** An emptied cell is never run, so leaving it out is what takes it out of the scene. */
  function cellOrder(panel) {
    const hasCode = (cell) => cell.type === "code" && cell.sharedModel.getSource().trim();
    return Array.from(panel.model.cells).filter(hasCode).map((cell) => cell.id);
  }

  const connections = new WeakSet();

  function sendOrderFrom(panel) {
    const kernel = panel.sessionContext.session?.kernel;
    if (!kernel || connections.has(kernel)) return;
    connections.add(kernel);
    const requestExecute = kernel.requestExecute.bind(kernel);
    kernel.requestExecute = (content, disposeOnDone, metadata) => {
      const specs = panel.sessionContext.specsManager.specs?.kernelspecs;
      const isOurs = (specs?.[kernel.name]?.language ?? kernel.name) === "spinner";
      const order = isOurs && metadata?.cellId && { ...metadata, cellOrder: cellOrder(panel) };
      return requestExecute(content, disposeOnDone, order || metadata);
    };
  }

  async function createPlugin(scope) {
    const shared = async (name) => (await Object.values(scope[name])[0].get())();
    const [{ INotebookTracker }, { IEditorLanguageRegistry }, { LanguageSupport, StreamLanguage }] =
      await Promise.all(
        ["@jupyterlab/notebook", "@jupyterlab/codemirror", "@codemirror/language"].map(shared));
    return {
      id: "spinner-kernel:plugin",
      autoStart: true,
      requires: [IEditorLanguageRegistry],
      optional: [INotebookTracker],
      activate(app, languages, notebooks) {
        const names = { name: "spinner", displayName: "SPINNER" };
        const support = new LanguageSupport(StreamLanguage.define(spinnerMode));
        languages.addLanguage({ ...names, mime: "text/x-spinner", extensions: ["spinner"], support });
        app.docRegistry.addFileType({
          ...names, mimeTypes: ["text/x-spinner"], extensions: [".spinner"], fileFormat: "text",
        });
        const follow = (panel) => {
          panel.sessionContext.kernelChanged.connect(() => sendOrderFrom(panel));
          sendOrderFrom(panel);
        };
        notebooks?.forEach(follow);
        notebooks?.widgetAdded.connect((_, panel) => follow(panel));
      },
    };
  }

  let sharedScope;
  (window._JUPYTERLAB ??= {})["spinner-kernel"] = {
    init(scope) {
      sharedScope = scope;
    },
    async get() {
      const plugin = await createPlugin(sharedScope);
      return () => ({ __esModule: true, default: plugin });
    },
  };
})();
