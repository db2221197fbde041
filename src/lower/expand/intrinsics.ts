/** The `%` forms that grammar/std.fex cannot say. Their number of arguments has been checked. */
import { decoded, INVALID, noted, token } from "../../ir/build.js";
import { decodingOfMatch, type Decoding } from "../../ir/input.js";
import { isOneOf } from "../../ir/kinds.js";
import type { Count, NodeOf, SurfaceNode } from "../../ir/nodes.js";
import type { Intrinsic } from "../../resolve/library.js";
import { syntaxBelow } from "../../resolve/unit.js";
import type { Syntax } from "../../syntax/tree.js";
import type { Instances } from "./instances.js";
import { anyKeyword, wordCharacter } from "./keywords.js";
import { argumentNamed, blame, labelNamed, superScope, type Argument, type Scope } from "./scope.js";
import { oneToken } from "./tokens.js";
import { spanned } from "./values.js";

export interface IntrinsicUse {
  name: Intrinsic;
  syntax: Syntax;
  args: Syntax[];
  scope: Scope;
  instances: Instances;
  expand: (syntax: Syntax, scope: Scope) => SurfaceNode;
}

export function expandIntrinsic(use: IntrinsicUse): SurfaceNode {
  const { name, args, scope, instances } = use;
  const expression = (index: number): SurfaceNode => use.expand(args[index]!, scope);
  const ofMatch = decodingOfMatch(instances.input);
  switch (name) {
    case "token":
    case "here":
      return token(expression(0), name === "token");
    case "text":
    case "located":
      return spanned(name, expression(0), ofMatch);
    case "matched":
      return decoded(expression(0), ofMatch);
    case "latin1":
      return decoded(expression(0));
    case "decoded":
      return decoded(expression(0), textArgument(use, 1) as Decoding);
    case "take": {
      const count = countArgument(use);
      return count === undefined ? INVALID : decoded({ kind: "take", count }, "items");
    }
    case "within": {
      const [count, body] = [countArgument(use), expression(1)];
      return count === undefined ? INVALID : { kind: "within", count, body };
    }
    case "kind": {
      const { syntax } = resolved(use, 0);
      if (syntax.kind === "literal" && syntax.ignoreCase) return refuse(use, 0, 'an exact name, without "i"');
      const description = syntax.kind === "number" ? String(syntax.value) : textArgument(use, 0);
      return oneToken({ type: "other", description });
    }
    case "skipping":
      return { kind: "skipping", skip: skipRule(use), body: expression(1) };
    case "reserved":
      return instances.callToMade("%reserved", blame(scope, use.syntax), () => anyKeyword(instances));
    case "soft": {
      const keywords = keywordsIn({ syntax: args[0]!, scope });
      for (const keyword of keywords) instances.softKeywords.add(keyword);
      return keywords.length > 0 ? expression(0) : refuse(use, 0, "a keyword, in backquotes");
    }
    case "super": {
      const { replaces } = scope.definition;
      return replaces ? use.expand(replaces.syntax.body, superScope(scope, replaces)) : INVALID;
    }
    case "try":
      return { kind: "try", body: expression(0) };
    case "fail":
      return { kind: "fail", message: textArgument(use, 0) };
    case "label":
    case "explain":
    case "context":
      return noted({ type: name, text: textArgument(use, 1) }, expression(0));
    case "hide":
    case "judge":
    case "attempt":
      return noted({ type: name }, expression(0));
    case "recover":
    case "expect": {
      const [body, sync] = [expression(0), name === "recover" ? expression(1) : null];
      return {
        kind: "recover",
        body,
        sync,
        isToken: !sync && isPlainToken(body),
        shape: instances.shapeIn(scope),
        skip: null,
        passesTrivia: false,
        site: 0,
      };
    }
    case "same": {
      const variable = labelNamed(resolved(use, 0));
      if (!variable) return refuse(use, 0, "a label that stands before it");
      return ofMatch ? decoded({ kind: "same", variable }, ofMatch) : { kind: "same", variable };
    }
    case "greedy":
      return { kind: "greedy", body: expression(0), end: expression(1) };
    case "longest":
      return { kind: "longest", items: args.map((_, index) => expression(index)) };
    case "anyOrder":
      return anyOrder(use);
    case "behind":
      return { kind: "lookahead", body: expression(0), negative: false, behind: true };
    case "ahead":
      return { kind: "lookahead", body: expression(0), negative: false, behind: false, reported: true };
    case "word":
      return wordCharacter(scope.definition.unit, instances)!;
    case "nest": {
      const attempt = (index: number): SurfaceNode => noted({ type: "attempt" }, expression(index));
      const any = noted({ type: "hide" }, instances.terminals.any(scope.definition.unit.file));
      return { kind: "nest", ignore: attempt(0), close: attempt(1), open: attempt(2), any };
    }
    case "margin":
    case "deeper":
      return { kind: "margin", body: expression(0), deeper: name === "deeper" };
    case "end":
      return { kind: "end" };
    case "aligned":
      return token({ kind: "aligned" }, false);
  }
}

function resolved({ args, scope }: IntrinsicUse, index: number): Pick<Argument, "syntax" | "scope"> {
  const syntax = args[index]!;
  return argumentNamed(syntax, scope) ?? { syntax, scope };
}

function isPlainToken(node: SurfaceNode): boolean {
  if (node.kind === "choice") return node.items.every(isPlainToken);
  if (node.kind === "note") return node.note.type === "keyword" || isPlainToken(node.body);
  if (node.kind === "text") return node.as === "item";
  return node.kind === "token" ? isPlainToken(node.body) : isOneOf(node, "literal", "caseless", "class", "regex");
}

function keywordsIn({ syntax, scope }: Pick<Argument, "syntax" | "scope">): Syntax[] {
  return syntaxBelow(syntax).flatMap((node) => {
    const argument = argumentNamed(node, scope);
    return argument ? keywordsIn(argument) : node.kind === "keyword" ? node : [];
  });
}

function refuse(use: IntrinsicUse, index: number, wanted: string): SurfaceNode {
  const { syntax, scope } = resolved(use, index);
  use.instances.problems.report("template-arguments", `Here %${use.name} takes ${wanted}.`, blame(scope, syntax));
  return INVALID;
}

function textArgument(use: IntrinsicUse, index: number): string {
  const { syntax } = resolved(use, index);
  if (syntax.kind === "literal") return syntax.text;
  refuse(use, index, "a text in quotes");
  return "";
}

function countArgument(use: IntrinsicUse): Count | undefined {
  const argument = resolved(use, 0);
  const { syntax } = argument;
  const isWhole = syntax.kind === "number" && Number.isSafeInteger(syntax.value) && syntax.value >= 0;
  const count = isWhole ? Math.abs(syntax.value) : labelNamed(argument);
  if (count === undefined) refuse(use, 0, "a label that stands before it, or a whole number from 0");
  return count;
}

/** Rules are specialized by the name of what they skip, so it must be a rule that needs no labels. */
function skipRule(use: IntrinsicUse): SurfaceNode {
  const { syntax, scope } = resolved(use, 0);
  const plain = syntax.kind === "reference" ? use.expand(syntax, scope) : INVALID;
  const inner = plain.kind === "token" ? plain.body : plain;
  const rule =
    inner.kind === "call" ? inner : use.instances.callToArgument(use.instances.arguments.close(syntax, scope));
  return rule.args.length === 0 ? rule : refuse(use, 0, "a rule that uses no labels from around it");
}

function anyOrder(use: IntrinsicUse): SurfaceNode {
  const node: NodeOf<"anyOrder", "surface"> = { kind: "anyOrder", items: [], counts: [] };
  use.args.forEach((_, index) => {
    const { syntax, scope } = resolved(use, index);
    const item = use.expand(syntax, scope);
    if (item.kind === "choice" && item.optional) {
      node.items.push(item.items[0]!);
      node.counts.push({ min: 0, max: 1, list: false });
    } else if (
      item.kind === "repeat" &&
      !item.delimiter &&
      typeof item.min === "number" &&
      (item.max === null || typeof item.max === "number")
    ) {
      node.items.push(item.body);
      node.counts.push({ min: item.min, max: item.max, list: true });
    } else {
      node.items.push(item);
      node.counts.push({ min: 1, max: 1, list: false });
    }
  });
  return node;
}
