/** Which skip rule is in force where. Inserting skips follows this, and so do the warnings about them. */
import { entryRules, isWritten, ruleNamed, type Grammar, type Rule } from "../ir/grammar.js";
import type { SurfaceNode } from "../ir/nodes.js";
import type { SourceFile } from "../ir/source.js";
import { childrenOf, descendants } from "../ir/traverse.js";

export interface SkipContext {
  /** The rule that is skipped between tokens. */
  skip: string | null;
  /** The file whose `#skip` or `%skipping` that is; `null` inside a token. */
  owner: SourceFile | null;
}

export const IN_TOKEN: SkipContext = { skip: null, owner: null };

export class SkipContexts {
  /** Where a parse starts. */
  readonly outermost: SkipContext;
  readonly #grammar: Grammar<"surface">;
  readonly #importsSkipRule: boolean;

  constructor(grammar: Grammar<"surface">, root: SourceFile) {
    const { rules, skipRules } = grammar;
    const hasSkipping = ({ body }: Rule): boolean => descendants(body).some(({ kind }) => kind === "skipping");
    const skipsAtAll = skipRules.size > 0 || [...rules.values()].some(hasSkipping);
    this.outermost = skipsAtAll ? { skip: skipRules.get(root) ?? null, owner: root } : IN_TOKEN;
    this.#grammar = grammar;
    this.#importsSkipRule = [...skipRules.keys()].some((file) => file !== root);
  }

  /** The file whose own `#skip` holds in the rule, where that can differ from its caller's. */
  ownerOf(rule: Rule): SourceFile | undefined {
    return this.#importsSkipRule && isWritten(rule) && this.#grammar.skipRules.has(rule.home) ? rule.home : undefined;
  }

  /** The context of the body or the callee of a node that stands in `rule`. */
  inside(node: SurfaceNode, rule: Rule, { skip, owner }: SkipContext): SkipContext {
    if (node.kind === "token") return IN_TOKEN;
    if (node.kind === "skipping") return { skip: node.skip.kind === "call" ? node.skip.rule : null, owner: rule.home };
    if (node.kind !== "call" || owner === null) return { skip, owner };
    const callee = ruleNamed(this.#grammar, node.rule);
    if (callee.isToken) return IN_TOKEN;
    const file = this.ownerOf(callee);
    return file && file !== owner ? { skip: this.#grammar.skipRules.get(file)!, owner: file } : { skip, owner };
  }

  /**
   * Shows each expression that reads input for the grammar or, with `looksAhead`, looks at it; once for each skip rule
   * that it stands under.
   */
  visit(see: (node: SurfaceNode, rule: Rule<"surface">, skip: string | null) => void, looksAhead = false): void {
    const pending = new Map<string, [name: string, context: SkipContext]>();
    const enter = (name: string, context: SkipContext): void => {
      const key = JSON.stringify([name, context.skip, context.owner?.path]);
      if (!pending.has(key)) pending.set(key, [name, context]);
    };
    const visit = (node: SurfaceNode, rule: Rule<"surface">, outer: SkipContext): void => {
      see(node, rule, outer.skip);
      const context = this.inside(node, rule, outer);
      if (node.kind === "call") enter(node.rule, context);
      if (node.kind === "lookahead" && !looksAhead) return;
      for (const child of readingChildren(node)) visit(child, rule, context);
    };
    for (const name of entryRules(this.#grammar)) enter(name, this.outermost);
    for (const [name, context] of pending.values()) {
      const rule = ruleNamed(this.#grammar, name);
      visit(rule.body, rule, context);
    }
  }
}

/** A skip rule and a search for `sync` only pass over the input. */
function readingChildren(node: SurfaceNode): SurfaceNode[] {
  return node.kind === "recover" || node.kind === "skipping" ? [node.body] : childrenOf(node);
}
