/** The IR as grammar text. Forms that the language has no syntax for are printed like templates: `%dispatch<…>`. */
import { quoteForMessage } from "../runtime/errors/expectation.js";
import { keptIndices, onlyProduces, unbound } from "./build.js";
import type { Rule } from "./grammar.js";
import { decodingOfMatch, TEXT, type Input } from "./input.js";
import type { Code, Node, NodeOf, Note, Variable } from "./nodes.js";
import { printSet, printText, printUnits } from "./print-sets.js";
import { difference, END_OF_INPUT, single } from "./ranges.js";
import { textAt } from "./source.js";
import { childrenOf } from "./traverse.js";
import { unreachable } from "./unreachable.js";

const [CHOICE, SEQUENCE, LABELLED, PREFIXED, SUFFIXED, ATOM] = [0, 1, 2, 3, 4, 5] as const;
const LONGEST_CODE = 48;

export function printRule(rule: Rule, input: Input = TEXT): string {
  const params = rule.params.length > 0 ? `(${rule.params.map(({ name }) => name).join(", ")})` : "";
  const oneLine = `${rule.name}${params} = ${printNode(rule.body, input)}`;
  if (oneLine.length <= 110) return oneLine;
  const { body } = rule;
  if (body.kind === "dispatch") return `${rule.name}${params} = %dispatch<\n  ${cases(body, input).join(",\n  ")}>`;
  if (body.kind !== "choice") return oneLine;
  return `${rule.name}${params}\n  = ${body.items.map((item) => printNode(item, input, SEQUENCE)).join("\n  / ")}`;
}

function printNode(node: Node, input: Input, context: number = CHOICE): string {
  const [precedence, text] = layout(node, input);
  return precedence < context ? `(${text})` : text;
}

function layout(node: Node, input: Input): [precedence: number, text: string] {
  switch (node.kind) {
    case "literal":
      return [ATOM, printText(node.text, input)];
    case "caseless":
      return [ATOM, `${printText(node.text, input)}i`];
    case "class":
      return [ATOM, printSet(node.set, input)];
    case "regex":
      return [ATOM, `%/${node.source}/${node.flags}`];
    case "end":
      return [ATOM, "%eof"];
    case "constant":
      return node.value === undefined
        ? [ATOM, '""']
        : [ATOM, `%value<${typeof node.value === "string" ? quoteForMessage(node.value) : node.value}>`];
    case "get":
    case "same":
      return [ATOM, `%${node.kind}<${node.variable.name}>`];
    case "slice":
      return [ATOM, `%slice<${node.from.variable.name}>`];
    case "action":
      return [ATOM, printCode(node.code)];
    case "build":
      return [ATOM, `=> ${node.name ?? "%located"}`];
    case "predicate":
      return [PREFIXED, (node.negative ? "!" : "&") + printCode(node.code)];
    case "sequence":
      return [SEQUENCE, printSequence(node, input)];
    case "choice": {
      const [body, rest] = node.items;
      if (node.items.length === 2 && rest?.kind === "constant" && rest.value == null) {
        return [SUFFIXED, `${printNode(body!, input, ATOM)}?`];
      }
      return [CHOICE, node.items.map((item) => printNode(item, input, SEQUENCE)).join(" / ")];
    }
    case "repeat": {
      const text = printNode(node.body, input, ATOM) + printBounds(node, input);
      return node.joined ? form("join", [text]) : [SUFFIXED, text];
    }
    case "bind":
      return [LABELLED, `${node.variable.name}:${printNode(node.body, input, LABELLED)}`];
    case "take":
      return form("take", [printCount(node.count)]);
    case "within":
      return form("within", [printCount(node.count), printNode(node.body, input)]);
    case "text":
      if (node.as === "item") return layout(node.body, input);
      if (node.as !== decodingOfMatch(input.kind)) return form(node.as ?? "latin1", [printNode(node.body, input)]);
      return [PREFIXED, `$${printNode(node.body, input, SUFFIXED)}`];
    case "lookahead": {
      const body = node.behind ? `%behind<${printNode(node.body, input)}>` : printNode(node.body, input, SUFFIXED);
      return [PREFIXED, (node.negative ? "!" : "&") + body];
    }
    case "call": {
      const args = [...node.args.map(({ name }) => name), ...(node.level ? [`level ${node.level}`] : [])];
      return [ATOM, node.rule + (args.length > 0 ? `(${args.join(", ")})` : "")];
    }
    case "commit":
      if (node.message === null) return [PREFIXED, `~${printNode(node.body, input, SUFFIXED)}`];
      return [LABELLED, `${printNode(node.body, input, PREFIXED)}^${quoteForMessage(node.message)}`];
    case "level":
      return [SEQUENCE, `#${node.marker} ${printNode(node.body, input, SEQUENCE)}`];
    case "operator":
      return form(node.level === null ? "prefix" : "operator", [
        printNode(node.body, input),
        String(node.level ?? node.maxLevel + 1),
      ]);
    case "note":
      return form(node.note.type, [printNode(node.body, input), ...noteArguments(node.note)]);
    case "annotate":
      return form(node.as, [printNode(node.body, input), quoteForMessage(node.text)]);
    case "fail":
      return form("fail", node.message === null ? [] : [quoteForMessage(node.message)]);
    case "until":
      return form("indexOf", [printText(node.text, input)]);
    case "words":
      return form("words", [`${node.texts.length} texts`]);
    case "dispatch":
      return form("dispatch", cases(node, input));
    case "recover": {
      const name = !node.sync ? "expect" : !node.line ? "recover" : node.line.isStray ? "recoverStray" : "recoverLine";
      return form(
        name,
        childrenOf(node).map((child) => printNode(child, input)),
      );
    }
    case "jump":
    case "aligned":
    case "position":
    case "try":
    case "margin":
    case "token":
    case "depth":
    case "enablePrecheck":
    case "longest":
    case "anyOrder":
    case "greedy":
    case "fold":
    case "nest":
    case "joinable":
    case "skipping":
    case "skipThen":
    case "precheck":
      return form(
        node.kind,
        childrenOf(node).map((child) => printNode(child, input)),
      );
    default:
      return unreachable(node);
  }
}

function form(name: string, args: string[]): [number, string] {
  return [ATOM, args.length > 0 ? `%${name}<${args.join(", ")}>` : `%${name}`];
}

function noteArguments(note: Note): string[] {
  return "text" in note ? [quoteForMessage(note.text)] : [];
}

function cases({ items, sets }: NodeOf<"dispatch">, input: Input): string[] {
  return items.map((item, index) => {
    const set = sets[index]!;
    const units = difference(set, single(END_OF_INPUT));
    const names = [units.length > 0 && printUnits(units, input), set[0] === END_OF_INPUT && "%eof"];
    return `${names.filter(Boolean).join(" ")} -> ${printNode(item, input)}`;
  });
}

function printSequence(node: NodeOf<"sequence">, input: Input): string {
  const kept = keptIndices(node);
  const isPlain = Array.isArray(node.keep) && kept.length === node.items.length && kept.length > 1;
  const endsInCode = node.keep === node.items.length - 1 && onlyProduces(unbound(node.items.at(-1)!));
  const marked = new Set(isPlain || endsInCode ? [] : kept);
  const text = node.items
    .map((item, index) => (marked.has(index) ? "@" : "") + printNode(item, input, LABELLED))
    .join(" ");
  return Array.isArray(node.keep) && kept.length === 1 ? `%array<${text}>` : text;
}

function printBounds({ min, max, delimiter }: NodeOf<"repeat">, input: Input): string {
  if (!delimiter && max === null && (min === 0 || min === 1)) return min === 0 ? "*" : "+";
  const range = min === max ? printCount(min) : `${min === 0 ? "" : printCount(min)}..${printCount(max)}`;
  return `|${range}${delimiter ? `, ${printNode(delimiter, input)}` : ""}|`;
}

function printCount(count: number | Variable | null): string {
  return typeof count === "number" ? String(count) : (count?.name ?? "");
}

function printCode({ place }: Code): string {
  const text = textAt(place).trim().replace(/\s+/g, " ");
  return `{ ${text.length > LONGEST_CODE ? `${text.slice(0, LONGEST_CODE)}…` : text} }`;
}
