/** Calling a rule: arguments, modes, display names, and the three kinds of left recursion. */
import type { Syntax } from "../../src/syntax/tree.js";
import { farthest } from "./errors.js";
import { firstOf } from "./expressions.js";
import { isMarked, markedRule, numberOf } from "./grammar.js";
import {
  SOFT,
  type Argument,
  type Match,
  type Mode,
  type Operand,
  type Result,
  type Rule,
  type Scope,
  type Site,
} from "./model.js";
import { shapeOf, type Form } from "./recursion.js";
import type { Run } from "./run.js";
import { atNextToken, token } from "./tokens.js";
import { asRuleNode } from "./trees.js";

/** What a rule gives when it is called again at the place where it is being parsed. */
export interface Seed {
  rule: Rule;
  site: Site;
  result: Result;
  consulted: boolean;
}

export function callRule(run: Run, rule: Rule, args: Syntax[], caller: Site): Result {
  const call = () => enter(run, rule, args, caller);
  return isMarked(rule, "comment") ? run.asComment(caller, call) : call();
}

function enter(run: Run, rule: Rule, args: Syntax[], caller: Site): Result {
  const site = { ...caller, scope: scopeOf(rule, args, caller.scope) };
  if (isMarked(rule, "token"))
    return token(run, site, (inside) => withDisplayName(run, rule, inside), rule.syntax.name.text);
  return withDisplayName(run, rule, { ...site, mode: modeOf(rule, caller) });
}

export function scopeOf({ syntax, file }: Rule, args: Syntax[], caller: Scope): Scope {
  const labels: Record<string, unknown> = {};
  const parameters = new Map<string, Argument>();
  const constants: string[] = [];
  syntax.parameters.forEach(({ text: name }, index) => {
    const node = args[index]!;
    const bareName = node.kind === "reference" && !node.namespace && node.args.length === 0 ? node.name : "";
    if (node.kind === "number" || caller.constants?.includes(bareName)) constants.push(name);
    if (node.kind === "number") labels[name] = numberOf(node, caller.file);
    else if (Object.hasOwn(caller.labels, bareName)) labels[name] = caller.labels[bareName];
    else parameters.set(name, caller.parameters.get(bareName) ?? { node, scope: caller });
  });
  return { file, labels, parameters, constants };
}

function modeOf({ file }: Rule, { mode, scope }: Site): Mode {
  const skip = file !== scope.file && !mode.inToken && markedRule(file, "skip");
  return skip ? { ...mode, skip } : mode;
}

function withDisplayName(run: Run, rule: Rule, site: Site): Result {
  const description = rule.syntax.displayName;
  if (description === null) return body(run, rule, site);
  const [result, failures] = run.apart(() => body(run, rule, site));
  if (result.ok || result.complaint) return result;
  const last = farthest(failures);
  if (last.some(({ message }) => message !== undefined)) {
    run.failures.push(...last);
    return result;
  }
  const start = atNextToken(run, site);
  const named = run.failureAt(start, { type: "other", description });
  // Hints outlive the name if the rule got nowhere.
  const hints = failures.every(({ offset }) => offset <= named.offset)
    ? failures.filter(({ offset }) => offset === named.offset)
    : [];
  run.failures.push(...(hints.length > 0 ? hints.map((hint) => ({ ...hint, expected: named.expected })) : [named]));
  return result;
}

function body(run: Run, rule: Rule, site: Site): Result {
  const { forms, grows } = shapeOf(rule, site.scope);
  const once = () =>
    forms ? climb(run, rule, forms, 0, site) : asRuleNode(run.match(rule.syntax.body, site), rule, false);
  return grows ? grow(run, rule, site, once) : once();
}

/** Bounded left recursion: parse again, with the last result as the seed, for as long as the match gets longer. */
function grow(run: Run, rule: Rule, site: Site, once: () => Result): Result {
  const known = run.seeds.find((seed) => seed.rule === rule && isSamePlace(run, seed.site, site));
  if (known) {
    known.consulted = true;
    return known.result;
  }
  const seed: Seed = { rule, site, result: SOFT, consulted: false };
  run.seeds.push(seed);
  try {
    for (;;) {
      seed.consulted = false;
      const result = once();
      if (!result.ok) return result.hard ? result : seed.result;
      if (seed.result.ok && result.cursor.offset <= seed.result.cursor.offset) return seed.result;
      if (!seed.consulted) return result;
      seed.result = result;
    }
  } finally {
    run.seeds.pop();
  }
}

/** A cycle may lead from `a` into a token, which starts behind the skipped text. */
function isSamePlace(run: Run, a: Site, b: Site): boolean {
  const sameArguments = [...a.scope.parameters].every(([name, given]) => b.scope.parameters.get(name) === given);
  if (b.mode.inToken) return sameArguments && atNextToken(run, a).cursor.offset === b.cursor.offset;
  return sameArguments && a.cursor.offset === b.cursor.offset && a.mode.skip === b.mode.skip;
}

/** Precedence climbing over the levels from `loosest` on. Direct left recursion is one level of postfix operators. */
function climb(run: Run, rule: Rule, forms: Form[], loosest: number, site: Site): Result {
  let tightest = Infinity;
  const apply = (form: Form, left?: Match): Result => {
    const operands: Operand[] = [];
    const rightLevel = left && form.associativity !== "right" ? form.level + 1 : form.level;
    if (left) operands.push({ path: form.left!, parse: () => left });
    if (form.right)
      operands.push({ path: form.right, parse: (cursor) => climb(run, rule, forms, rightLevel, { ...site, cursor }) });
    const result = run.match(form.body, { ...site, operands });
    if (result.ok) tightest = tightestAfter(form);
    return asRuleNode(result, rule, operands.length > 0);
  };

  const prefixes = forms.filter(({ left, right }) => !left && right);
  const atoms = forms.filter(({ left, right }) => !left && !right);
  const operators = forms.filter(({ left, level }) => left && level >= loosest).sort((a, b) => b.level - a.level);
  let result = firstOf([...prefixes, ...atoms], apply);
  while (result.ok) {
    const left = result;
    const allowed = operators.filter(({ level }) => level <= tightest);
    result = firstOf(allowed, (operator) => apply(operator, left));
    if (result.ok ? result.cursor.offset === left.cursor.offset : !result.hard) return left;
  }
  return result;
}

/** The tightest level whose operators may follow. */
function tightestAfter({ left, right, level, associativity }: Form): number {
  if (left && right) return associativity === "left" ? level : level - 1;
  return right || (left && associativity === "none") ? level - 1 : Infinity;
}
