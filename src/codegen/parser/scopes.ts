/** Forms that set something up round their body: skipping, indentation, depth, context and recovery. */
import { Act } from "../../analysis/traits.js";
import { choice, NEVER } from "../../ir/build.js";
import type { NodeOf, OptimizedNode } from "../../ir/nodes.js";
import { quote } from "../text.js";
import {
  exitAfter,
  exitsAfter,
  FUNCTION_EXITS,
  RETURN,
  UNDEFINED,
  UNKNOWN,
  type Emitter,
  type Exits,
  type Target,
  type Value,
} from "./emitter.js";
import type { Statement } from "./statements.js";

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

/** A matcher of its own, which leaves no trace when it fails. */
function matcher(out: Emitter, key: string, node: OptimizedNode): Statement {
  const attempt = choice([{ kind: "try", body: node }, NEVER]);
  out.next = UNKNOWN;
  const body = out.nested(() => out.matchInto(attempt, { then: RETURN }, FUNCTION_EXITS));
  return { head: `${key}: (pos${out.typed("number")})${out.typed("number")} =>`, body, tail: "," };
}

export function matchRecover(out: Emitter, node: NodeOf<"recover", "optimized">, target: Target, exits: Exits): void {
  const { analysis, output } = out;
  const checkpoint = out.checkpoint(node);
  const logStart = out.declare("logStart", " = openRecovery($run)");
  const raised =
    analysis.has(node.body, Act.raises) && out.declare("raised", out.typed("LocatedError | undefined"), "let");
  const wasHard = analysis.has(node.body, Act.hard) && out.declare("wasHard", " = false", "let");
  // An exception leaves these as they were deep inside the body.
  if (raised)
    for (const register of output.nestingRegisters())
      checkpoint.saved.push([register, out.local("saved", ` = ${register}`)]);

  const [done, failed] = [out.jump("parsed"), out.jump("failed")];
  const body = out.nested(() => {
    const hard = wasHard ? exitAfter(`${wasHard} = true;`, failed) : failed;
    const attempt = out.nested(() =>
      out.matchInto(node.body, { put: target.put, then: target.then ?? done }, { fail: failed, hard }),
    );
    const thrown = out.locals.fresh("thrown");
    const handler = { head: `catch (${thrown})`, body: [`${raised} = claimRaised($run, ${thrown});`] };
    out.emit(raised ? { head: "try", exit: failed, body: attempt, next: handler } : { exit: failed, body: attempt });
    out.restore(checkpoint, false);

    const plan = out.locals.fresh("plan");
    const members = [`step: ${output.table.recoveryStep(node.site)},`, matcher(out, "sync", node.sync)];
    if (node.skip) members.push(matcher(out, "skip", node.skip), `passesTrivia: ${node.passesTrivia},`);
    if (out.rule.growth) members.push("seeds: $seeds,");
    out.emit({ head: `const ${plan} =`, body: members, tail: ";" });
    out.move(`pos = recoverFrom($run, ${plan}, ${checkpoint.start.use()}, ${logStart}${raised ? `, ${raised}` : ""});`);
    if (wasHard) out.failIf(`pos < 0 && ${wasHard}`, exits.hard);
    out.failIf("pos < 0", exits.fail);
    out.finish({ code: "$run.value" }, target);
  });
  out.emit({ exit: done, body });
}
