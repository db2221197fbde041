/** What the compiler knows about a block of the grammar's own code. */
import type { Span } from "./source.js";

/** The names that the parser gives to code. */
export const BUILTINS = [
  "input",
  "options",
  "text",
  "offset",
  "range",
  "location",
  "error",
  "expected",
  "state",
  "setState",
  "peg$currPos",
  "peg$savedPos",
  "peg$computeLocation",
  "peg$computePosDetails",
] as const;

export type Builtin = (typeof BUILTINS)[number];

export function isBuiltin(name: string): name is Builtin {
  return (BUILTINS as readonly string[]).includes(name);
}

/** The others are functions. */
export function isVariableBuiltin(name: string): boolean {
  return ["input", "options", "state", "peg$currPos", "peg$savedPos"].includes(name);
}

/** Builtins, and helpers that use them, which are named in functions that may outlive the parse. */
export interface Capture {
  /** The body of the helper that makes those functions, or `null` for the whole block. Offsets count from its start. */
  within: (Span & { isExpression: boolean }) | null;
  uses: { name: string; at: number; isShorthand: boolean }[];
}

/** An action so plain that the optimizer can do its work without calling it. */
export type Shortcut =
  | { kind: "label"; name: string }
  | { kind: "text" }
  | { kind: "join"; name: string }
  | { kind: "constant"; value: string | number | boolean | null };

export interface CodeFacts {
  /** Identifiers that may refer to something outside the block. Never too few; no properties, keys or keywords. */
  names: ReadonlySet<string>;
  /** The visible labels that it needs, in the order given. All of them if it uses `arguments` or `eval`. */
  labels: readonly string[];
  /** Builtins that it may use, itself or through helpers. A label of the same name hides one. Never too few. */
  builtins: ReadonlySet<Builtin>;
  /** It must run exactly as often, and in the same order, as plain backtracking would run it. */
  effects: boolean;
  /** It may call `error()` or `expected()`, or holds a `throw`, itself or through helpers. */
  raises: boolean;
  /** It may change a value that it got through a label. Never wrongly false. */
  mayMutate: boolean;
  /** As `mayMutate`, leaving out changes to the arrays that its own sequence has just made. */
  mayMutateResults: boolean;
  /** Labels whose value it plainly changes: `label.x = 1`, `label.push(1)`. Never wrongly listed. */
  mutated: readonly string[];
  /** It only puts literals, labels and `text()` together, and cannot throw: not running it is unobservable. */
  inert: boolean;
  /** It assigns to `peg$currPos`, itself or through helpers. */
  moves: boolean;
  /** Labels that it only ever uses as `label.join("")`. */
  joined: readonly string[];
  /** Labels of which it only ever reads one field, and that field. */
  onlyFields: ReadonlyMap<string, string>;
  /** Its whole text is `return label`, `return text()`, `return label.join("")` or `return` of a primitive literal. */
  shortcut: Shortcut | null;
  captures: readonly Capture[];
  /** It plainly gives a field of the state a new object, which no memo has seen. */
  renewsState: boolean;
  /** `options` or the constant of module code that it plainly changes, if that does not count as an effect. */
  hiddenWrite: string | null;
}

export interface ImportBinding {
  /** An exported name, `default`, or `*`. */
  imported: string;
  local: string;
  typeOnly: boolean;
}

/** A top-level `import`, or `export … from`, in module code. Offsets count from the start of the block's text. */
export interface CodeImport {
  start: number;
  end: number;
  reexport: boolean;
  specifier: string;
  /** The `local` name of what is only passed on is no identifier. */
  bindings: ImportBinding[];
  /** It is an `export * from`, of values or only of types. */
  passesAll: "values" | "types" | null;
  /** TypeScript surely keeps it: it has no list of names, or the module code itself uses one. */
  isKept: boolean;
}

/** A value or a type that module code exports under a name. */
export interface CodeExport {
  local: string;
  typeOnly: boolean;
}

/** The text that makes a statement an export: `export` before a declaration, `export default` before a value, or a whole list. */
export interface ExportMark extends Span {
  before: "declaration" | "type" | "value" | "nothing";
}

/** A name in code. In `{ a }` it is also the name of a `property`, and in `export { a }` that of an `export`. */
export interface Occurrence {
  name: string;
  at: number;
  role: "plain" | "property" | "export";
}

/** What module code or a per-parse block declares and uses. */
export interface BlockFacts {
  /** Values and types that it declares for the code after it, imports and hoisted `var`s included. */
  declared: ReadonlySet<string>;
  /** As `CodeFacts.names`. */
  names: ReadonlySet<string>;
  /** Plain names that it assigns to: `input = input.trim()`. */
  assigned: ReadonlySet<string>;
  /** Those of `declared` that are `var`s, which keep the value of a parameter with the same name. */
  vars: ReadonlySet<string>;
  /** It names `this` outside any function of its own. */
  usesThis: boolean;
  imports: readonly CodeImport[];
  captures: readonly Capture[];
}

export interface ModuleCodeFacts extends BlockFacts {
  /** By the name under which each is exported. What `export *` passes on is not known. */
  exported: ReadonlyMap<string, CodeExport>;
  /** Of the statements that name no other module. */
  exportMarks: readonly ExportMark[];
  hasExports: boolean;
  /** Those of `names` that it may use while it runs, and not only from a function that is called later. */
  namesUsedAtOnce: ReadonlySet<string>;
}

/** The variable that holds a default export which has no name. It is no identifier, so the generator must give it one. */
export const DEFAULT_LOCAL = "export default";

/** A string literal that names a module: in `import`, `export … from`, `import()` or `require()`. */
export interface Specifier extends Span {
  specifier: string;
}

/** Offsets count from the start of the snippet's text. */
export interface SnippetFacts {
  /** As `CodeFacts.names`. */
  names: ReadonlySet<string>;
  /** Those of the names that it may use as types. */
  typeNames: ReadonlySet<string>;
  /** In order. */
  specifiers: readonly Specifier[];
  /** Its first syntax error. */
  error: { message: string; at: number } | null;
}

const SPAN_BUILTINS: Builtin[] = [
  "text",
  "offset",
  "range",
  "location",
  "error",
  "expected",
  "peg$currPos",
  "peg$savedPos",
];

/** Whether the code needs to be told where its match starts and ends. */
export function usesSpan({ builtins }: CodeFacts): boolean {
  return SPAN_BUILTINS.some((name) => builtins.has(name));
}
