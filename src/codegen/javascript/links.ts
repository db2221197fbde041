/** A module's `import` and `export` statements: rid of their types, or taken out and listed. */
import type * as Js from "@babel/types";
import { declaredBy, importBindings, importedName } from "../../code/imports.js";
import type { Outline } from "../../code/model.js";
import { keyName, spanOf } from "../../code/trees.js";
import type { Span } from "../../ir/source.js";
import type { Editor } from "./editor.js";
import { isTypeOnly } from "./erase-types.js";

/** One name on the outside of a module, and the variable for it inside. `*` stands for a whole module. */
export interface Binding {
  name: string;
  local: string;
}

/** The span is that of the specifier. */
export interface Import extends Span {
  specifier: string;
  bindings: Binding[];
}

export interface Links {
  imports: Import[];
  exports: Binding[];
}

type Statement = Js.ImportDeclaration | Js.ExportNamedDeclaration;
type Specifier = Statement["specifiers"][number];

const DEFAULT_EXPORT = "fex$default";

export class Linker {
  readonly #editor: Editor;
  readonly #outline: Outline;
  readonly #statements: Js.Statement[];
  readonly #usedElsewhere: ReadonlySet<string>;
  /** The top-level names that stand for no value. */
  readonly #types: ReadonlySet<string>;

  /** `usedElsewhere` are imported names that are used in text which the outline does not cover. */
  constructor(editor: Editor, outline: Outline, usedElsewhere: readonly string[]) {
    this.#editor = editor;
    this.#outline = outline;
    const statements = outline.statements.filter((statement) => !isTypeOnly(statement));
    this.#usedElsewhere = new Set(usedElsewhere);
    const values = new Set(statements.flatMap(valuesDeclaredBy));
    const types = [...outline.top.bindings.values()].filter(({ name, kind }) => kind !== "var" && !values.has(name));
    this.#types = new Set(types.map(({ name }) => name));
    this.#statements = statements.filter((statement) => !this.#exportsOnlyType(statement));
    for (const statement of statements) if (this.#exportsOnlyType(statement)) editor.removeStatement(statement);
  }

  /** `import { type A, b, unused } from "m"`  =>  `import { b } from "m"` */
  eraseTypes(): void {
    const editor = this.#editor;
    for (const node of this.#statements) {
      if (!hasSpecifiers(node)) continue;
      const kept = this.#valueSpecifiers(node);
      if (!kept) editor.removeStatement(node);
      if (!kept || kept.length === node.specifiers.length) continue;
      const isNamed = ({ type }: Specifier): boolean => type === "ImportSpecifier" || type === "ExportSpecifier";
      const named = kept.filter(isNamed).map((each) => editor.textOf(each));
      const others = kept.filter((each) => !isNamed(each)).map((each) => editor.textOf(each));
      const clause = [...others, ...(named.length > 0 ? [`{ ${named.join(", ")} }`] : [])].join(", ");
      const head = `${node.type === "ImportDeclaration" ? "import" : "export"} ${clause}`;
      editor.replace(node.start!, node.source?.start ?? node.end!, node.source ? `${head} from ` : `${head};`);
    }
  }

  /** Leaves plain statements, which a function or a script can hold. */
  unlink(): Links {
    const links: Links = { imports: [], exports: [] };
    for (const node of this.#statements) {
      if (node.type === "ExportDefaultDeclaration") this.#unlinkDefault(node, links);
      else if (node.type === "ExportNamedDeclaration" && node.declaration) {
        this.#editor.remove(node.start!, node.declaration.start!);
        links.exports.push(...declaredBy(node.declaration).map((name) => ({ name, local: name })));
      } else if (hasSpecifiers(node) || node.type === "ExportAllDeclaration") {
        this.#editor.removeStatement(node);
        this.#list(node, links);
      }
    }
    return links;
  }

  #exportsOnlyType(node: Js.Statement): boolean {
    if (node.type === "ExportAllDeclaration") return node.exportKind === "type";
    return (
      node.type === "ExportDefaultDeclaration" &&
      node.declaration.type === "Identifier" &&
      this.#types.has(node.declaration.name)
    );
  }

  /** `undefined` if nothing is left of the statement. As in TypeScript, an import that nothing uses may be a type. */
  #valueSpecifiers(node: Statement): Specifier[] | undefined {
    if (node.type === "ImportDeclaration") {
      const bindings = importBindings(node);
      const kept = node.specifiers.filter((_, i) => !bindings[i]!.typeOnly && this.#isUsed(bindings[i]!.local));
      const isBare = this.#editor.before(node.source.start!) === node.start! + "import".length;
      return kept.length > 0 || isBare ? kept : undefined;
    }
    const isType = (each: Specifier): boolean =>
      each.type === "ExportSpecifier" &&
      (each.exportKind === "type" || (!node.source && this.#types.has(each.local.name)));
    const kept = node.exportKind === "type" ? [] : node.specifiers.filter((each) => !isType(each));
    return kept.length > 0 ? kept : undefined;
  }

  #isUsed(name: string): boolean {
    const { top, exportedNames } = this.#outline;
    const uses = top.bindings.get(name)?.uses ?? [];
    return this.#usedElsewhere.has(name) || exportedNames.has(name) || uses.some(({ inType }) => !inType);
  }

  #list(node: Statement | Js.ExportAllDeclaration, { imports, exports }: Links): void {
    const bindings: Binding[] = [];
    const passOn = (inner: string, name: string): void => {
      const local = node.source ? `fex$export${exports.length}` : inner;
      bindings.push({ name: inner, local });
      exports.push({ name, local });
    };
    if (node.type === "ExportAllDeclaration") {
      passOn("*", "*");
    } else {
      const kept = this.#valueSpecifiers(node);
      if (!kept) return;
      for (const each of kept) {
        if ("exported" in each) passOn("local" in each ? keyName(each.local)! : "*", keyName(each.exported)!);
        else bindings.push({ name: importedName(each), local: each.local.name });
      }
    }
    if (node.source) imports.push({ ...spanOf(node.source), specifier: node.source.value, bindings });
  }

  #unlinkDefault({ start, end, declaration }: Js.ExportDefaultDeclaration, { exports }: Links): void {
    const isDeclaration = declaration.type === "FunctionDeclaration" || declaration.type === "ClassDeclaration";
    const name = isDeclaration ? declaration.id?.name : undefined;
    this.#editor.replace(start!, declaration.start!, name ? "" : `const ${DEFAULT_EXPORT} = `);
    if (isDeclaration && !name) this.#editor.insert(end!, ";");
    exports.push({ name: "default", local: name ?? DEFAULT_EXPORT });
  }
}

function hasSpecifiers(node: Js.Node): node is Statement {
  return node.type === "ImportDeclaration" || (node.type === "ExportNamedDeclaration" && !node.declaration);
}

function valuesDeclaredBy(node: Js.Node): string[] {
  if (node.type === "ImportDeclaration")
    return importBindings(node).flatMap(({ local, typeOnly }) => (typeOnly ? [] : local));
  return declaredBy(("declaration" in node && node.declaration) || node);
}
