import { isVariableName, words } from "../../code/words.js";
import type { ModuleScope } from "../module-scope.js";
import { isGeneratorName } from "../names.js";

/** TypeScript's own types, and those that a parser shows its users. */
const TAKEN = words(`
  any as bigint boolean infer intrinsic keyof never number object readonly string symbol undefined unique unknown globalThis
  ErrorNode Node Nodes ParseError ParseOptions Rules SourceLocation StartRules SyntaxError Visitor
`);

/**
 * An editor and `tsc` show a type by the name of its alias, so each gets the name that the author gave the node or the
 * rule. The runtime's names and the globals make way for it.
 */
export class TypeNames {
  readonly given = new Set<string>();
  readonly #scope: ModuleScope;

  constructor(scope: ModuleScope) {
    this.#scope = scope;
  }

  isFree(name: string): boolean {
    const isOwn = TAKEN.has(name) || name.includes("$") || this.given.has(name);
    return isVariableName(name) && !isOwn && !this.#scope.userNames.meansType(name);
  }

  /** The name itself if that is free, else with the suffix. */
  take(wanted: string, suffix: string): string {
    const base = wanted
      .replace(/\P{ID_Continue}+/gu, "_")
      .replace(/^_(?=.)|(?<=.)_$/g, "")
      .replace(/^(?=\P{ID_Start})/u, "_");
    let name = this.isFree(wanted) ? wanted : base;
    for (let count = 1; !this.isFree(name); count++) name = `${base}${suffix}${count > 1 ? count : ""}`;
    this.given.add(name);
    return name;
  }

  /** As it may stand in the generator's text, where other uses of the same name are renamed. */
  spell(name: string): string {
    return /^\w+$/.test(name) && !isGeneratorName(name) ? name : this.#scope.fragments.shared(name);
  }
}
