/** The kinds of nodes and leaves in a grammar's trees. */
import type { Grammar } from "../../ir/grammar.js";
import { CODE_UNITS, intersection, type Ranges } from "../../ir/ranges.js";
import { descendants } from "../../ir/traverse.js";
import { FIRST_SYMBOL, type TreeSymbol } from "../../runtime/tree/subtree.js";
import { quote } from "../text.js";
import { plan } from "./text.js";

const VISIBLE: Ranges = [33, 127];

export class Symbols {
  readonly #symbols = new Map<string, { number: number; symbol: TreeSymbol; first: Ranges | undefined }>();

  /**
   * A repair supplies a symbol, so tokens that match different things, as told by `variant`, get one each. `first` is for
   * a use at which it may be supplied.
   */
  numberOf(symbol: TreeSymbol, variant = "", first?: Ranges): number {
    const key = JSON.stringify(symbol) + variant;
    const known = this.#symbols.get(key) ?? { number: FIRST_SYMBOL + this.#symbols.size, symbol, first };
    this.#symbols.set(key, {
      ...known,
      first: first && known.first ? intersection(first, known.first) : (first ?? known.first),
    });
    return known.number;
  }

  write(): string[] {
    return [...this.#symbols.values()].map(({ symbol, first }) => {
      const quoted = Object.entries(symbol).map(([key, value]) => [key, quote(String(value))]);
      const code =
        symbol.text?.charCodeAt(0) ??
        (first && (intersection(first, VISIBLE)[0] ?? intersection(first, CODE_UNITS)[0]));
      return plan({ ...Object.fromEntries(quoted), slot: code !== undefined && Math.min(code, 128) + 1 });
    });
  }
}

/** The argument of `EditableTree` and `TreeNode`. */
export function syntaxTypesOf({ rules, entries }: Grammar<"core">): string {
  const names = { rule: new Set(entries.map(({ name }) => name)), token: new Set<string>(), group: new Set<string>() };
  for (const { origin, inTree, baseName, body } of rules.values()) {
    if (inTree && origin === "rule") names.rule.add(baseName);
    for (const node of descendants(body))
      if (node.kind === "note" && "symbol" in node.note) names[node.note.symbol.kind].add(node.note.symbol.type);
  }
  const union = (kind: "rule" | "token"): string => [...names[kind]].map(quote).join(" | ") || "never";
  return `{ rule: ${union("rule")}; token: ${union("token")} }`;
}
