import type { Assembly } from "../../codegen/assembly/assemble.js";
import type { SourceFile } from "../../ir/source.js";
import { compileScript, propertyList, quote, wrap } from "./script.js";
import { stripTypes, type JavaScript } from "./strip.js";
import { unlink, type Binding, type Import, type Unlinked } from "./unlink.js";

export type ModuleFormat = "es" | "commonjs" | "umd";

export interface Packaging {
  format: ModuleFormat;
  /** The global variable that a UMD module sets where it finds no loader. */
  exportVar: string | undefined;
  /** Variables that stand for a whole required module, as in Peggy, and not for its default export. */
  dependencies: Readonly<Record<string, string>>;
}

/** Throws `GrammarError` for syntax errors in the grammar's code. */
export function toJavaScript(assembly: Assembly, root: SourceFile, packaging: Packaging): JavaScript {
  if (packaging.format === "es") return stripTypes(assembly, root);
  const script = (packaging.format === "umd" ? asUmd : asCommonJs)(unlink(assembly, root), packaging);
  // A script cannot hold all that a module can: `import.meta`, or `await` at the top.
  compileScript(script, root, "parser.cjs");
  return script;
}

function asCommonJs(module: Unlinked, packaging: Packaging): JavaScript {
  const imports = module.imports.flatMap(({ specifier, bindings }) => {
    const required = `require(${quote(specifier)})`;
    return bindings.length === 0 ? [`${required};`] : declare(bindings, required, packaging);
  });
  return wrap(module, ['"use strict";', ...imports], [`module.exports = ${exportsObject(module)};`]);
}

function asUmd(module: Unlinked, packaging: Packaging): JavaScript {
  const { imports } = module;
  const list = (item: (from: Import, index: number) => string): string => imports.map(item).join(", ");
  const parameter = (index: number): string => `fex$module${index}`;
  const global = ({ specifier, bindings }: Import): string =>
    `root[${quote(bindings.find(({ name }) => name === "default" || name === "*")?.local ?? specifier)}]`;
  const withoutLoader =
    packaging.exportVar === undefined ? [] : [`  else root[${quote(packaging.exportVar)}] = factory(${list(global)});`];
  const header = [
    "(function (root, factory) {",
    `  if (typeof define === "function" && define.amd) define([${list(({ specifier }) => quote(specifier))}], factory);`,
    '  else if (typeof module === "object" && module.exports)',
    `    module.exports = factory(${list(({ specifier }) => `require(${quote(specifier)})`)});`,
    ...withoutLoader,
    `})(globalThis, function (${list((_, index) => parameter(index))}) {`,
    '"use strict";',
    ...imports.flatMap(({ bindings }, index) => declare(bindings, parameter(index), packaging)),
  ];
  return wrap(module, header, [`return ${exportsObject(module)};`, "});"]);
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
