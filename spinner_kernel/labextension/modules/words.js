// The words that get a colour of their own. A test holds them to the parsers' lists.

export const SPINNER = {
  keyword: "and break continue do else for func if not or repeat return then until while",
  "keyword strong": "boolean double void",
  bool: "all false master null true",
};

/** @type {Record<string, [style: string, following: RegExp]>} Elsewhere, these are names. */
export const SOFT_KEYWORDS = {
  any: ["keyword", /^(?:\s*(?:\{|for\b))/],
  in: ["keyword", /^(?:\s*\{|\s+(?!and\b|or\b|in\s+[\w{])[A-Za-z_])/],
  text: ["keyword strong", /^(?:\s+(?!and\b|or\b)[A-Za-z_])/],
};

/** @type {Record<string, string>} By the name of the magic that starts a guest's cell. */
export const GUESTS = {
  empath: "boolean else entity event false float for function if init int label null output " +
    "range return state string tick to transition trigger true void while",
  vinl: "backward boolean break bw cl clear continue decimal echo else false for forward funct " +
    "fw home if left lf pd pendown penup pu return right rt status true var void while",
  twente: "Bool False Int Local Lock Shared Thread Threaded True class else if lock main printf " +
    "unlock while",
};

/** @type {Record<string, string[]>} */
export const GUEST_ENDINGS = { empath: ["emp"], vinl: ["vs"], twente: ["twente", "spril"] };
