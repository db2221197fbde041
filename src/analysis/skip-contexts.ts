import { entryRules, ruleNamed, type Grammar, type Rule } from "../ir/grammar.js";
import type { Node } from "../ir/nodes.js";
import type { SourceFile } from "../ir/source.js";
import { childrenOf } from "../ir/traverse.js";

/** The skip rule in force, and the file that chose it. Inside a token there is no file. */
interface Context {
  skip: string | undefined;
  owner: SourceFile | undefined;
}

/** Shows each expression that a parse can reach, once for each skip rule that it stands under. Lookahead and `sync` are left out. */
export function visitWithSkip(
  grammar: Grammar,
  root: SourceFile,
  see: (node: Node, rule: Rule, skip: string | undefined) => void,
): void {
  const pending = new Map<string, { rule: Rule; context: Context }>();

  function enter(name: string, outer: Context): void {
    const rule = ruleNamed(grammar, name);
    const { file } = rule.place;
    const own = rule.origin === "rule" || rule.origin === "template" ? grammar.skipRules.get(file) : undefined;
    const context = own && outer.owner && outer.owner !== file ? { skip: own, owner: file } : outer;
    const key = JSON.stringify([name, context.skip, context.owner?.path]);
    if (!pending.has(key)) pending.set(key, { rule, context });
  }

  function visit(node: Node, rule: Rule, context: Context): void {
    see(node, rule, context.skip);
    switch (node.kind) {
      case "call":
        return enter(node.rule, context);
      case "token":
        return visit(node.body, rule, { skip: undefined, owner: undefined });
      case "skipping": {
        const skip = node.skip.kind === "call" ? node.skip.rule : undefined;
        return visit(node.body, rule, { skip, owner: rule.place.file });
      }
      // What a lookahead or a search for `sync` passes over is nothing that the grammar reads.
      case "lookahead":
        return;
      case "recover":
        return visit(node.body, rule, context);
    }
    for (const child of childrenOf(node)) visit(child, rule, context);
  }

  for (const name of entryRules(grammar)) enter(name, { skip: grammar.skipRules.get(root), owner: root });
  for (const { rule, context } of pending.values()) visit(rule.body, rule, context);
}
