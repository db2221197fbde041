/** `%recover` and `%expect`: the attempt, and what the runtime needs to go on if that fails. */
import { Act } from "../../analysis/traits.js";
import { choice, NEVER } from "../../ir/build.js";
import type { LineRecovery, NodeOf, OptimizedNode } from "../../ir/nodes.js";
import { stickyRegex } from "../text.js";
import { nodeLiteral } from "./code.js";
import { exitAfter, FUNCTION_EXITS, RETURN, UNKNOWN, type Emitter, type Exits, type Target } from "./emitter.js";
import type { Statement } from "./statements.js";

type Recovery = NodeOf<"recover", "optimized">;

/** A matcher of its own, which leaves no trace when it fails. */
function matcher(out: Emitter, key: string, node: OptimizedNode): Statement {
  const attempt = choice([{ kind: "try", body: node }, NEVER]);
  out.next = UNKNOWN;
  const body = out.nested(() => out.matchInto(attempt, { then: RETURN }, FUNCTION_EXITS));
  return { head: `${key}: (pos${out.typed("number")})${out.typed("number")} =>`, body, tail: "," };
}

function blockOf({ output }: Emitter, { follower }: LineRecovery): string {
  return `{ margin: $indent${follower === null ? "" : `, follower: ${output.constant("$follower", stickyRegex(follower, ""))}`} }`;
}

function planOf(
  out: Emitter,
  { site, sync, skip, passesTrivia, line, isToken, shape }: Recovery,
  plan: string,
  target: Target,
): Statement[] {
  const members: Statement[] = [`step: ${out.output.table.recoveryStep(site)},`];
  if (sync && !line?.isStray) members.push(matcher(out, "sync", sync));
  if (skip && !isToken) members.push(matcher(out, "skip", skip));
  if (skip && passesTrivia) members.push("passesTrivia: true,");
  if (out.rule.growth) members.push("seeds: $seeds,");
  if (line && !line.isStray)
    members.push(`resume: (offset, first) => seekLineEnd($run, ${plan}, ${blockOf(out, line)}, offset, first),`);
  if (target.put) {
    const params = ["message", shape.start === null ? "_start" : "start", shape.end === null ? "_end" : "end"];
    members.push(`node: (${params.join(", ")}) => (${nodeLiteral("Error", shape, ["message"], "start", "end")}),`);
  }
  return members;
}

export function matchRecover(out: Emitter, node: Recovery, target: Target, exits: Exits): void {
  const { analysis, output } = out;
  const checkpoint = out.checkpoint(node);
  const logStart = out.declare("logStart", node.isToken ? " = $run.log.length" : " = openRecovery($run)");
  const raised =
    node.sync !== null &&
    analysis.has(node.body, Act.raises) &&
    out.declare("raised", out.typed("LocatedError | undefined"), "let");
  const wasHard = !node.isToken && analysis.has(node.body, Act.hard) && out.declare("wasHard", " = false", "let");
  // An exception leaves these as they were deep inside the body.
  if (raised)
    for (const register of output.nestingRegisters())
      checkpoint.saved.push([register, out.local("saved", ` = ${register}`)]);

  const [done, failed] = [out.jump("parsed"), out.jump("failed")];
  const body = out.nested(() => {
    const hard = node.isToken ? exits.hard : wasHard ? exitAfter(`${wasHard} = true;`, failed) : failed;
    const attempt = out.nested(() =>
      out.matchInto(node.body, { put: target.put, then: target.then ?? done }, { fail: failed, hard }),
    );
    const thrown = out.locals.fresh("thrown");
    const handler = { head: `catch (${thrown})`, body: [`${raised} = claimRaised($run, ${thrown});`] };
    out.emit(raised ? { head: "try", exit: failed, body: attempt, next: handler } : { exit: failed, body: attempt });
    out.restore(checkpoint, false);

    const plan = out.locals.fresh("plan");
    out.emit({ head: `const ${plan}${out.typed("RecoveryPlan")} =`, body: planOf(out, node, plan, target), tail: ";" });
    const attempted = [checkpoint.start.use(), logStart];
    const [recover, ...args] = !node.sync
      ? [node.isToken ? "supplyToken" : "supplyMissing", ...attempted, wasHard]
      : node.line?.isStray
        ? ["recoverStray", blockOf(out, node.line), ...attempted]
        : ["recoverFrom", ...attempted, raised];
    out.move(`pos = ${recover}(${["$run", plan, ...args].filter(Boolean).join(", ")});`);
    if (wasHard) out.failIf(`pos < 0 && ${wasHard}`, exits.hard);
    if (!node.isToken) out.failIf("pos < 0", exits.fail);
    out.finish({ code: "$run.value" }, target);
  });
  out.emit({ exit: done, body });
}
