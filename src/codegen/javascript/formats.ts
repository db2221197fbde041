/** The ways in which a JavaScript file can offer its exports. */
import { errorAt } from "../../ir/diagnostics.js";
import type { Assembly } from "../assembly/assemble.js";
import { wrap } from "../assembly/edit.js";
import { quote } from "../text.js";
import { toEsModule, unlink, type Import, type Source, type Unlinked } from "./index.js";
import type { Binding } from "./links.js";

/** `amd`, `bare` and `globals` are only for those who stand in for Peggy. */
export type ModuleFormat = "es" | keyof typeof WRAPPERS;

export interface Packaging {
  format: ModuleFormat;
  /** The global variable that the module sets where it finds no loader. */
  exportVar: string | undefined;
  /** Variables that stand for a whole required module, as in Peggy, and not for its default export. */
  dependencies: Readonly<Record<string, string>>;
}

type Wrapper = (module: Unlinked, packaging: Packaging) => [header: string[], footer: string[]];

/** Throws `GrammarError` for syntax errors in the grammar's code. */
export function toJavaScript(source: Source, packaging: Packaging): Assembly {
  const { format } = packaging;
  if (format === "es") return toEsModule(source);
  const module = unlink(source);
  if (module.importMeta) throw errorAt("syntax", "Cannot use 'import.meta' outside a module.", module.importMeta);
  if (module.topLevelAwait)
    throw errorAt("syntax", `The format "${format}" cannot hold an "await" outside a function.`, module.topLevelAwait);
  return wrap(module.script, ...WRAPPERS[format](module, packaging));
}

const commonjs: Wrapper = (module, packaging) => [
  requiring(module, packaging),
  [`module.exports = ${exportsObject(module)};`],
];

/** An expression whose value is the parser. */
const bare: Wrapper = (module, packaging) => [
  ["(function () {", ...requiring(module, packaging)],
  [`return ${exportsObject(module)};`, "})()"],
];

const amd: Wrapper = (module, packaging) => {
  const [header, footer] = factory(module, packaging);
  return [[`define([${specifiers(module)}],`, ...header], footer];
};

const globals: Wrapper = (module, packaging) => {
  const [header, footer] = factory(module, packaging);
  return [
    ["(function (root, factory) {", `  ${settingGlobal(module, packaging)}`, "})(globalThis,", ...header],
    footer,
  ];
};

const umd: Wrapper = (module, packaging) => {
  const [header, footer] = factory(module, packaging);
  const choosing = [
    "(function (root, factory) {",
    `  if (typeof define === "function" && define.amd) define([${specifiers(module)}], factory);`,
    '  else if (typeof module === "object" && module.exports)',
    `    module.exports = factory(${module.imports.map(required).join(", ")});`,
    ...(packaging.exportVar === undefined ? [] : [`  else ${settingGlobal(module, packaging)}`]),
    "})(globalThis,",
  ];
  return [[...choosing, ...header], footer];
};

const WRAPPERS = { commonjs, umd, amd, bare, globals };

/** The last argument of a call: a function from the imported modules to the exports. */
const factory: Wrapper = (module, packaging) => {
  const parameters = module.imports.map((_, index) => `fex$module${index}`);
  const imports = module.imports.flatMap(({ bindings }, index) => declare(bindings, parameters[index]!, packaging));
  return [
    [`function (${parameters.join(", ")}) {`, '"use strict";', ...imports],
    [`return ${exportsObject(module)};`, "});"],
  ];
};

function specifiers({ imports }: Unlinked): string {
  return imports.map(({ specifier }) => quote(specifier)).join(", ");
}

function required({ specifier }: Import): string {
  return `require(${quote(specifier)})`;
}

function requiring({ imports }: Unlinked, packaging: Packaging): string[] {
  const statements = imports.flatMap((each) =>
    each.bindings.length === 0 ? [`${required(each)};`] : declare(each.bindings, required(each), packaging),
  );
  return ['"use strict";', ...statements];
}

function settingGlobal({ imports }: Unlinked, { exportVar = "" }: Packaging): string {
  const global = ({ specifier, bindings }: Import): string =>
    `root[${quote(bindings.find(({ name }) => name === "default" || name === "*")?.local ?? specifier)}]`;
  return `root[${quote(exportVar)}] = factory(${imports.map(global).join(", ")});`;
}

/** The statements that take `bindings` from the CommonJS exports that `source` evaluates to. */
function declare(bindings: readonly Binding[], source: string, { dependencies }: Packaging): string[] {
  const statements: string[] = [];
  const named: Binding[] = [];
  for (const { name, local } of bindings) {
    if (name === "*" || Object.hasOwn(dependencies, local)) statements.push(`const ${local} = ${source};`);
    else if (name === "default")
      statements.push(`const ${local} = ${source}?.__esModule ? ${source}.default : ${source};`);
    else named.push({ name, local });
  }
  return named.length === 0 ? statements : [...statements, `const { ${propertyList(named)} } = ${source};`];
}

/** Only plain names in one literal: that is the form in which Node finds the named exports of a CommonJS file. */
function exportsObject({ exports }: Unlinked): string {
  const spreads = exports.filter(({ name }) => name === "*").map(({ local }) => `...${local}, `);
  return `{ ${spreads.join("")}${propertyList(exports.filter(({ name }) => name !== "*"))} }`;
}

export function exportKey(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);
}

/** `a, b: c`, for an object literal or a pattern. */
export function propertyList(bindings: readonly Binding[]): string {
  return bindings.map(({ name, local }) => (name === local ? name : `${exportKey(name)}: ${local}`)).join(", ");
}
