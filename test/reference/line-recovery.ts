/** Blocks whose item is a `%recover`, where nothing but another line can follow the block. */
import { isLibraryUse, type Syntax } from "../../src/syntax/tree.js";
import { findSync, recoverBy } from "./errors.js";
import { isMarked, ruleNamed } from "./grammar.js";
import { after, empty, movedTo, SOFT, type Result, type Scope, type Site } from "./model.js";
import { scopeOf } from "./rules.js";
import type { Run } from "./run.js";
import { atNextToken, skip, textAt } from "./tokens.js";

/** The `%recover` that the item is, maybe through rules and parameters. */
export function recoveryOf(node: Syntax, scope: Scope, depth = 0): { args: Syntax[]; scope: Scope } | undefined {
  if (
    node.kind === "sequence" &&
    node.items.length === 1 &&
    !node.code &&
    !node.node &&
    node.items[0]!.kind === "element"
  )
    return recoveryOf(node.items[0]!.body, scope, depth);
  if (node.kind === "required") return recoveryOf(node.body, scope, depth);
  if (node.kind !== "reference" || depth > 20) return undefined;
  if (isLibraryUse(node, "recover")) return { args: node.args, scope };
  if (node.namespace === "%") {
    const inner =
      node.name === "skipping" ? 1 : ["label", "hide", "explain", "context", "try"].includes(node.name) ? 0 : -1;
    return node.args[inner] && recoveryOf(node.args[inner], scope, depth);
  }
  const argument = scope.parameters.get(node.name);
  if (argument) return recoveryOf(argument.node, argument.scope, depth + 1);
  const rule = ruleNamed(scope.file, node);
  return rule && !isMarked(rule, "token")
    ? recoveryOf(rule.syntax.body, scopeOf(rule, node.args, scope), depth + 1)
    : undefined;
}

const endsLine = (run: Run, offset: number) => offset === run.input.length || "\n\r".includes(run.input[offset]!);

function behindBlanks(run: Run, site: Site): number {
  return atNextToken(run, movedTo(site, site.cursor.offset + textAt(run, /[ \t]*/y, site)!.length)).cursor.offset;
}

function lineEnd(run: Run, site: Site): number {
  const { offset } = atNextToken(run, site).cursor;
  return endsLine(run, offset) ? offset : lineEnd(run, movedTo(site, offset + 1));
}

/** Where the next line that is not blank has its first token, if the line is under the item. */
function nextUnder(run: Run, site: Site, end: number): number | undefined {
  if (end === run.input.length) return undefined;
  const start = movedTo(site, end + 1);
  const first = behindBlanks(run, start);
  if (endsLine(run, first)) return nextUnder(run, site, first);
  return site.indentation.startsWith(textAt(run, /[ \t]*/y, start)!) ? undefined : first;
}

/** From the start of a line to the end of the last line before it that has text. */
function backedUp(run: Run, offset: number, floor: number): number {
  const blanks = /[\r\n][ \t\r\n]*$/.exec(run.input.slice(floor, offset));
  return blanks ? floor + blanks.index : offset;
}

export function recoverLine(run: Run, body: Syntax, sync: Syntax, site: Site): Result {
  const attempt = (): Result => {
    const result = run.match(body, site);
    if (!result.ok) return result;
    const rest = after(site, result);
    const padded = movedTo(rest, rest.cursor.offset + textAt(run, /[ \t]*/y, rest)!.length);
    const skipped = skip(run, padded);
    if (skipped.ok && endsLine(run, skipped.cursor.offset)) return result;
    run.fail(padded, null);
    return skipped.ok ? run.fail(after(site, skipped), { type: "other", description: "end of line" }) : SOFT;
  };
  const resume = (from: number): number => {
    const { cursor, ranOut } = findSync(run, sync, movedTo(site, from));
    if (ranOut) return cursor.offset;
    const end = lineEnd(run, movedTo(site, backedUp(run, cursor.offset, from)));
    const under = nextUnder(run, site, end);
    return under === undefined ? end : resume(under);
  };
  return recoverBy(run, attempt, (offset, first) => movedTo(site, resume(backedUp(run, offset, first))).cursor, site);
}

export function recoverStray(run: Run, message: string, site: Site): Result {
  const first = behindBlanks(run, site);
  if (endsLine(run, first)) return SOFT;
  let end = first;
  for (let from: number | undefined = first; from !== undefined; from = nextUnder(run, site, end))
    end = lineEnd(run, movedTo(site, from));
  const report = { message, start: site.cursor.offset + textAt(run, /[ \t]*/y, site)!.length };
  const cursor = { ...site.cursor, offset: end, recovered: [...site.cursor.recovered, report] };
  return { ...empty(cursor, run.node(site.scope, "Error", { message }, { start: first, end })), first };
}
