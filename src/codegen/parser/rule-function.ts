/** A rule's function: its body, within what memoization and left recursion need. */
import { Act, UNDOABLE } from "../../analysis/traits.js";
import { isGuarded, type MemoPlan, type Rule } from "../../ir/grammar.js";
import type { Output } from "../output.js";
import { hideDeadCode } from "./dead-code.js";
import { exitAfter, FUNCTION_EXITS, FINDINGS, RETURN, type Emitter } from "./emitter.js";
import { ExpressionEmitter } from "./expressions.js";
import { ruleComment } from "./rule-comment.js";
import { Local, render, type Exit } from "./statements.js";

/** `source` is the rule before it was optimized, for the comment. */
export function ruleFunction(output: Output, rule: Rule<"optimized">, source: Rule<"optimized"> = rule): string {
  const out = new ExpressionEmitter(output, rule);
  const params = rule.params.map((param): [Local, string] => {
    const local = new Local(out.locals.fresh(param.name));
    out.variables.set(param, local);
    return [local, output.types?.ofLabel(param) ?? "unknown"];
  });
  if (rule.levels) params.unshift([out.level, "number"]);

  if (rule.growth) growing(out, rule.growth);
  else if (rule.memo) memoizing(out, rule.memo, "true", () => matchToEnd(out));
  else out.matchInto(rule.body, { put: rule.valued ? out.toSlot : undefined, then: RETURN }, FUNCTION_EXITS);

  const signature = [
    `pos${out.typed("number")}`,
    ...params.map(([{ name, used }, type]) => `${used ? "" : "_"}${name}${out.typed(type)}`),
  ];
  const head = `function ${output.functionOf(rule.name)}(${signature.join(", ")})${out.typed("number")}`;
  const lines = render([{ head, body: output.types ? hideDeadCode(out.statements) : out.statements }]);
  // A rule that is a single failure never looks at its position.
  if (!lines.slice(1).some((line) => /\bpos\b/.test(line))) lines[0] = lines[0]!.replace("(pos", "(_pos");
  return [...ruleComment(source, output.analysis.grammar.input), ...lines].join("\n");
}

/** Leaves the outcome in `pos` and the value in the slot. */
function matchToEnd(out: Emitter): void {
  const done = out.jump("body");
  const failing = (outcome: number): Exit => exitAfter(`pos = ${outcome};`, done);
  const target = { put: out.rule.valued ? out.toSlot : undefined };
  out.emit({
    exit: done,
    body: out.nested(() => out.matchInto(out.rule.body, target, { fail: failing(-1), hard: failing(-2) })),
  });
}

/** All that a result depends on, beyond its position and level. */
function memoKey(out: Emitter): string[] {
  const { rule, output, analysis } = out;
  return [
    ...(output.hasState && analysis.has(rule.body, Act.readsState)
      ? [`...Object.values(${output.builtin("state")})`]
      : []),
    ...(analysis.has(rule.body, Act.indents) ? ["$indent"] : []),
    ...(output.hasParts ? [output.reading.end] : []),
    ...rule.params.map((param) => out.nameOf(param)),
  ];
}

/** For a rule that gives nothing but a position, two variables do. */
function memoizingLast(out: Emitter): void {
  const [from, to] = ["From", "To"].map((end) => out.output.register(`$last${end}$`, out.rule.name, "number", "-1"));
  out.emit(`if (pos === ${from}) return ${to};`);
  matchToEnd(out);
  out.emit(`${from} = ${out.entry.use()};`);
  out.emit(`return (${to} = pos);`);
}

/** Results are looked up and kept only while `allowed` holds. */
function memoizing(out: Emitter, { mode, id }: MemoPlan, allowed: string, match: () => void): void {
  const { rule, output, analysis, entry } = out;
  const has = (traits: number): boolean => analysis.has(rule.body, traits);
  const keyParts = memoKey(out);
  if (mode === "last" && !rule.valued && !rule.levels && keyParts.length === 0 && !has(UNDOABLE | Act.logs))
    return memoizingLast(out);

  const state = output.hasState && has(Act.writesState) && output.builtin("state");
  const memo = output.register("$memo$", rule.name, state ? "Memo<$State>" : "Memo", "newMemo()");
  const level = rule.levels ? out.level.use() : "0";
  const key = keyParts.length > 0 && out.declare("key", ` = [${keyParts.join(", ")}]`);
  const checksMutations = output.tracksMutations && rule.valued && isGuarded(mode);
  const measures = mode === "adaptive" || mode === "recent";
  const distance = measures && out.declare("behind", ` = ${memo}.reached - pos`);
  if (distance) out.emit(`if (${distance} < 0) ${memo}.reached = pos;`);
  const calls = measures ? out.declare("calls", ` = ${memo}.calls++`) : "0";
  const behind = mode === "recent" ? `Math.max(${distance}, 0)` : distance || (mode === "always" ? "Infinity" : "-1");

  const recall = `recallResult(${[memo, "pos", level, ...(key ? [key] : [])].join(", ")})`;
  const condition = mode === "adaptive" ? `${distance} >= 0` : allowed;
  const known = out.declare("known", ` = ${condition === "true" ? recall : `${condition} ? ${recall} : undefined`}`);
  const replay = [
    rule.valued && `$value = ${known}.value;`,
    state && `${state} = ${known}.details?.state ?? ${state};`,
    has(Act.recovers) &&
      `$run.findings = rebaseFindings(${known}.details?.findingsAfter, ${known}.details?.findingsBefore, $run.findings);`,
    has(Act.logs) && `if (${known}.details?.logged) $run.log.push(${known}.details.logged);`,
    `return ${known}.end;`,
  ];
  out.emit({
    head: `if (${known}${checksMutations ? ` && isIntact($mutations, ${known})` : ""})`,
    body: replay.filter((line) => line !== false),
  });

  const findings = has(Act.recovers) && out.declare("findings", " = $run.findings");
  const logStart = has(Act.logs) && out.declare("logStart", " = $run.log.length");
  match();
  const partEnd = output.hasParts ? `end: ${output.reading.end}, ` : "";
  const details = [
    key && `key: ${key}`,
    state && `state: ${state}`,
    findings && `findingsBefore: ${findings}, findingsAfter: $run.findings`,
    logStart &&
      `logged: $run.log.length > ${logStart} ? { kind: "memo", memo: ${id}, start: ${entry.use()}, level: ${level}, ${partEnd}logStart: ${logStart} } : undefined`,
  ].filter(Boolean);
  const args = [memo, behind, calls, entry.use(), level, "pos", rule.valued ? "$value" : "undefined"];
  if (checksMutations || details.length > 0) args.push(checksMutations ? "$mutations.clock" : "0");
  if (details.length > 0) args.push(`{ ${details.join(", ")} }`);
  const remember = `rememberResult(${args.join(", ")})`;
  out.emit(`return ${allowed === "true" ? remember : `${allowed} ? ${remember} : pos`};`);
}

/** Parses the body again and again, each time with the match before as what a call of itself at this position gives. */
function growing(out: Emitter, { id, cycle }: NonNullable<Rule<"optimized">["growth"]>): void {
  const { rule } = out;
  const fields = out
    .undoable(rule.body)
    .map((register): [string, string] => [register, register === FINDINGS ? "findings" : "state"]);
  const adopt = (seed: string): string[] => [
    `$value = ${seed}.value;`,
    ...fields.map(
      ([register, field]) =>
        `if (${seed}.end >= 0) ${register} = ${seed}.${field}${field === "state" ? ` ?? ${register}` : ""};`,
    ),
  ];
  const planted = out.declare("planted", ` = findSeed($seeds, ${id}, pos)`);
  out.emit({ head: `if (${planted})`, body: [...adopt(planted), `return ${planted}.end;`] });
  const isOutermost = out.declare("isOutermost", ` = !isGrowing($seeds, ${cycle}, pos)`);
  memoizing(out, rule.memo!, isOutermost, () => {
    const seed = out.declare("seed", ` = plantSeed($seeds, ${id}, ${cycle}, pos)`);
    out.emit(`$seeds = ${seed};`);
    const checkpoint = out.checkpoint(rule.body);
    const round = out.nested(() => {
      out.restore(checkpoint);
      matchToEnd(out);
      out.emit(`if (pos === -2) ${seed}.end = pos;`);
      out.emit(`if (pos <= ${seed}.end) break;`);
      const kept: [string, string][] = [["pos", "end"], ["$value", "value"], ...fields];
      for (const [source, field] of kept) out.emit(`${seed}.${field} = ${source};`);
    });
    out.emit({ head: "do", body: round, tail: ` while (${seed}.consulted);` });
    for (const line of [`$seeds = ${seed}.previous;`, `pos = ${seed}.end;`, ...adopt(seed)]) out.emit(line);
  });
}
