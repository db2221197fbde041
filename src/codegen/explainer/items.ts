/** An expression as the items that the explainer walks in turn: fewer steps are quicker, and make a smaller table. */
import type { Analysis } from "../../analysis/facts.js";
import { calleesOf, countUses } from "../../analysis/calls.js";
import { isOneOf, isProducer } from "../../ir/kinds.js";
import type { CoreNode } from "../../ir/nodes.js";
import { nodeCount } from "../../ir/traverse.js";

/** In nodes, with those of the rules in it. It keeps the lines of the table short, and its nesting shallow. */
const LARGEST_INLINED = 40;

export class Items {
  readonly #inlined = new Map<string, { body: CoreNode; size: number }>();

  /** A rule stands in place of its call if that is its only one, or if it is just another call. */
  constructor({ grammar, calls }: Analysis<"core">) {
    const uses = countUses(grammar);
    for (const { name, body, memo, levels } of calls.bottomUp()) {
      if (memo || levels || calls.heads.has(name)) continue;
      const size = calleesOf(body).reduce(
        (sum, callee) => sum + (this.#inlined.get(callee)?.size ?? 0),
        nodeCount(body),
      );
      if (size > LARGEST_INLINED) continue;
      const items = this.of(body);
      const isAlias = items.length === 1 && items[0]!.kind === "call";
      if (isAlias || uses.get(name) === 1) this.#inlined.set(name, { body, size });
    }
  }

  /** Without what only concerns values. An action stays if it may end the parse. */
  of(node: CoreNode): CoreNode[] {
    if (node.kind === "sequence") return node.items.flatMap((item) => this.of(item));
    if (isOneOf(node, "bind", "text", "depth", "precheck", "enablePrecheck")) return this.of(node.body);
    if (isProducer(node)) return node.kind === "action" && node.code.facts.raises ? [node] : [];
    const callee = node.kind === "call" && this.#inlined.get(node.rule);
    return callee ? this.of(callee.body) : [node];
  }
}
