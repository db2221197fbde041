import { isZeroWidth } from "../ir/build.js";
import type { OptimizedNode } from "../ir/nodes.js";
import { unreachable } from "../ir/unreachable.js";
import type { CallGraph } from "./calls.js";

/** Knows which expressions always have the text that they match as their value. Errs towards false. */
export class Textual {
  readonly #rules = new Set<string>();

  constructor(calls: CallGraph<"optimized">) {
    for (const { name, body, valued } of calls.bottomUp()) if (valued && this.is(body)) this.#rules.add(name);
  }

  readonly is = (node: OptimizedNode): boolean => {
    switch (node.kind) {
      case "literal":
      case "class":
      case "regex":
      case "until":
      case "words":
        return true;
      case "text":
        return !node.as;
      case "constant":
        return node.value === "";
      case "call":
        return this.#rules.has(node.rule);
      case "bind":
      case "commit":
      case "try":
        return this.is(node.body);
      case "choice":
      case "dispatch":
        return node.items.every(this.is);
      case "sequence":
        return (
          typeof node.keep === "number" &&
          node.items.every((item, index) => (index === node.keep ? this.is(item) : isZeroWidth(item)))
        );
      case "end":
      case "take":
      case "same":
      case "fail":
      case "predicate":
      case "jump":
      case "aligned":
      case "position":
      case "get":
      case "slice":
      case "action":
      case "build":
      case "operator":
      case "margin":
      case "within":
      case "annotate":
      case "depth":
      case "enablePrecheck":
      case "longest":
      case "anyOrder":
      case "repeat":
      case "greedy":
      case "fold":
      case "nest":
      case "joinable":
      case "lookahead":
      case "recover":
      case "skipThen":
      case "precheck":
        return false;
      default:
        return unreachable(node);
    }
  };
}
