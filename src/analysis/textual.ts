import { isZeroWidth } from "../ir/build.js";
import type { Node } from "../ir/nodes.js";
import type { CallGraph } from "./calls.js";

/** Knows which expressions always have the text that they match as their value. Errs towards false. */
export class Textual {
  readonly #rules = new Set<string>();

  constructor(calls: CallGraph) {
    for (const { name, body, valued } of calls.bottomUp()) if (valued && this.is(body)) this.#rules.add(name);
  }

  readonly is = (node: Node): boolean => {
    switch (node.kind) {
      case "literal":
      case "class":
      case "regex":
      case "text":
      case "until":
      case "words":
        return true;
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
      default:
        return false;
    }
  };
}
