/** Forms that set something up round their body: skipping, indentation, depth and context. */
import type { NodeOf, OptimizedNode } from "../../ir/nodes.js";
import { quote } from "../text.js";
import { exitsAfter, UNDEFINED, type Emitter, type Exits, type Target, type Value } from "./emitter.js";

function matchAndHold(out: Emitter, node: OptimizedNode, wanted: boolean, exits: Exits): Value {
  const value = out.match(node, wanted, exits);
  return wanted ? out.hold(value) : UNDEFINED;
}

export function matchSkipThen(
  out: Emitter,
  node: NodeOf<"skipThen", "optimized">,
  wanted: boolean,
  exits: Exits,
): Value {
  const before = out.mark("before");
  out.match(node.skip, false, exits);
  if (node.record) out.emit(`recordSkip($skips, ${before.use()}, pos);`);
  if (!out.analysis.of(node.body).nullable) return out.match(node.body, wanted, exits);
  const after = out.mark("after");
  const value = matchAndHold(out, node.body, wanted, exits);
  out.move(`if (pos === ${after.use()}) pos = ${before.use()};`);
  return value;
}

export function matchMargin(out: Emitter, node: NodeOf<"margin", "optimized">, wanted: boolean, exits: Exits): Value {
  const outer = out.declare("outer", " = $indent");
  const inner = node.deeper ? out.declare("inner", " = deeperIndentation($run, $indent, pos)") : '""';
  if (node.deeper) out.failIf(`${inner} === undefined`, exits.fail);
  out.emit(`$indent = ${inner};`);
  const value = matchAndHold(out, node.body, wanted, exitsAfter(`$indent = ${outer};`, exits));
  out.emit(`$indent = ${outer};`);
  return value;
}

export function matchDepth(out: Emitter, node: NodeOf<"depth", "optimized">, wanted: boolean, exits: Exits): Value {
  const counter = out.output.depthCounter(node.counter);
  const limit = out.output.settings.maxDepth;
  out.emit(`if (${counter}++ > ${limit}) throw raiseTooDeep($run, pos, ${limit});`);
  const value = matchAndHold(out, node.body, wanted, exitsAfter(`${counter}--;`, exits));
  out.emit(`${counter}--;`);
  return value;
}

export function matchAnnotate(
  out: Emitter,
  { as, text, body }: NodeOf<"annotate", "optimized">,
  target: Target,
  exits: Exits,
): void {
  const start = out.mark();
  const thrown = out.locals.fresh("thrown");
  const pass = as === "explain" ? "passReason" : "passContext";
  const rethrow = `throw ${pass}($run, ${thrown}, ${quote(text)}, ${start.use()});`;
  out.emit({
    head: "try",
    body: out.nested(() => out.matchInto(body, target, exits)),
    next: { head: `catch (${thrown})`, body: [rethrow] },
  });
}
