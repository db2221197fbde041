/** The meaning of each kind of expression. */
import type { Bound, Syntax, SyntaxOf } from "../../src/syntax/tree.js";
import { take } from "./bytes.js";
import { complain } from "./errors.js";
import { ruleNamed } from "./grammar.js";
import { library } from "./library.js";
import {
  after,
  empty,
  joined,
  SOFT,
  spanOf,
  withValue,
  type Match,
  type Result,
  type Scope,
  type Site,
} from "./model.js";
import { mayBeEmpty } from "./recursion.js";
import { callRule } from "./rules.js";
import type { Run } from "./run.js";
import { atNextToken, terminal, token } from "./tokens.js";
import { asNode } from "./trees.js";

export function evaluate(run: Run, node: Syntax, site: Site): Result {
  switch (node.kind) {
    case "literal":
    case "keyword":
    case "class":
    case "any":
    case "regex":
      return terminal(run, node, site);
    case "reference":
      return reference(run, node, site);
    case "sequence":
      return sequence(run, node, site);
    case "choice":
      return firstOf(node.alternatives, ({ body }) => run.match(body, site));
    case "optional": {
      const result = run.match(node.body, site);
      return result.ok || result.hard ? result : empty(site.cursor, null);
    }
    case "repeat": {
      const min = node.min ? count(run, node.min, site) : 0;
      const max = node.max === node.min && node.max ? min : node.max ? count(run, node.max, site) : Infinity;
      if (run.source.kind === "bytes" && isComputed(node.min, site.scope) && !mayBeEmpty(node.body, site.scope)) {
        const room = take(run, min, site);
        if (!room.ok) return room;
      }
      return repeat(run, node.body, { min, max, delimiter: node.delimiter }, site);
    }
    case "text":
      return token(run, site, (inside) =>
        withValue(run.match(node.body, inside), ({ cursor }) =>
          run.source.between(inside.cursor.offset, cursor.offset),
        ),
      );
    case "lookahead":
      return run.peek(node.body, site).ok === node.negative
        ? run.fail(atNextToken(run, site), null)
        : empty(site.cursor);
    case "predicate": {
      const { value, cursor } = run.code.run(node.code.text, site.scope, spanOf(empty(site.cursor)), site.cursor);
      return Boolean(value) === node.negative ? run.fail(atNextToken(run, site), null) : empty(cursor);
    }
    case "required": {
      const result = run.match(node.body, site);
      return result.ok || result.hard ? result : complain(run, node.message, site);
    }
    case "number":
      throw new Error("A number is not an expression.");
  }
}

/** Ordered choice. */
export function firstOf<T>(options: readonly T[], attempt: (option: T) => Result): Result {
  for (const option of options) {
    const result = attempt(option);
    if (result.ok || result.hard) return result;
  }
  return SOFT;
}

function reference(run: Run, node: SyntaxOf<"reference">, caller: Site): Result {
  const operands = caller.operands.flatMap(({ path: [next, ...path], parse }) =>
    next === node ? { path, parse } : [],
  );
  const operand = operands.find(({ path }) => path.length === 0);
  if (operand) return operand.parse(caller.cursor);
  const site = caller.operands.length > 0 ? { ...caller, operands } : caller;
  const { scope } = site;
  if (node.namespace === "%") return library(run, node, site);
  const argument = node.namespace === null && scope.parameters.get(node.name);
  if (argument) return run.match(argument.node, { ...site, scope: argument.scope });
  return callRule(run, ruleNamed(scope.file, node)!, node.args, site);
}

function sequence(run: Run, node: SyntaxOf<"sequence">, site: Site): Result {
  const labels: Record<string, unknown> = {};
  const scope = (): Scope => ({ ...site.scope, labels: { ...site.scope.labels, ...labels } });
  const values: unknown[] = [];
  const plucked: unknown[] = [];
  let match = empty(site.cursor);
  let isCut = false;
  for (const item of node.items) {
    if (item.kind === "cut") {
      isCut = true;
      continue;
    }
    const result = run.match(item.body, { ...after(site, match), scope: scope() });
    if (!result.ok) return isCut ? { ...result, hard: true } : result;
    match = joined(match, result);
    values.push(result.value);
    if (item.pluck) plucked.push(result.value);
    if (item.label) labels[item.label.text] = result.value;
  }
  if (node.code) return { ...match, ...run.code.run(node.code.text, scope(), spanOf(match), match.cursor) };
  if (node.node) {
    const { value, cursor } = node.fields
      ? run.code.run(`return {${node.fields.text}\n}`, scope(), spanOf(match), match.cursor)
      : { value: {}, cursor: match.cursor };
    return {
      ...asNode(match, node.node.text, node),
      cursor,
      value: run.node(site.scope, node.node.text, { ...labels, ...(value as object) }, spanOf(match)),
    };
  }
  const kept = plucked.length > 0 ? plucked : values;
  return { ...match, value: kept.length === 1 ? kept[0] : kept };
}

function isComputed(bound: Bound | null, { constants = [] }: Scope): boolean {
  return bound !== null && bound.kind !== "number" && !(bound.kind === "name" && constants.includes(bound.text));
}

function count(run: Run, bound: Bound, { scope, cursor }: Site): number {
  if (bound.kind === "number") return bound.value;
  if (bound.kind === "name") return scope.labels[bound.text] as number;
  return run.code.run(bound.code.text, scope, spanOf(empty(cursor)), cursor).value as number;
}

interface Counts {
  min: number;
  max: number;
  delimiter: Syntax | null;
}

/** A delimiter that no item follows is given back. */
export function repeat(run: Run, item: Syntax, { min, max, delimiter }: Counts, site: Site): Result {
  const values: unknown[] = [];
  let match: Match = empty(site.cursor, values);
  while (values.length < max) {
    const gap = delimiter && values.length > 0 ? run.match(delimiter, after(site, match)) : empty(match.cursor);
    const next = gap.ok ? run.match(item, after(site, gap)) : gap;
    if (!next.ok && next.hard) return next;
    if (!gap.ok || !next.ok) break;
    values.push(next.value);
    match = joined(joined(match, gap), next, values);
  }
  return values.length >= min ? match : SOFT;
}
