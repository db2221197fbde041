/** The explainer's table: the lowered, unoptimized grammar as calls of the runtime's steps. */
import { analyse, type Analysis } from "../../analysis/facts.js";
import { reachable } from "../../analysis/graph.js";
import { Act, hasComputedCount } from "../../analysis/traits.js";
import { isOpenLoop } from "../../ir/build.js";
import { caselessSets } from "../../ir/case-folding.js";
import { regexRanges, type CharSet } from "../../ir/char-set.js";
import { ruleNamed, type Grammar, type Rule } from "../../ir/grammar.js";
import type { Code, CoreNode, NodeOf } from "../../ir/nodes.js";
import { printRanges } from "../../ir/print.js";
import { CODE_POINTS, CODE_UNITS, difference, gapsOf } from "../../ir/ranges.js";
import { childrenOf, descendants } from "../../ir/traverse.js";
import { unreachable } from "../../ir/unreachable.js";
import type { Expectation } from "../../runtime/errors/expectation.js";
import type { ModuleScope } from "../module-scope.js";
import { blockComment, lineComment, quote, stickyRegex } from "../text.js";
import { SingleCharacters } from "./single-characters.js";

const EMPTY = "emptyStep";

export class Table {
  readonly #scope: ModuleScope;
  readonly #grammar: Grammar<"core">;
  readonly #analysis: Analysis;
  /** Only for a Peggy file. */
  readonly #merging: SingleCharacters | undefined;
  readonly #traces: boolean;
  readonly #calleeOf: (code: Code) => string;
  /** A rule's name, or the site of a `%recover`. */
  readonly #places = new Map<string | number, number>();
  /** The constants for the places that steps refer to. */
  readonly #names = new Map<string | number, string>();
  readonly #recoveries = new Map<number, CoreNode>();
  /** Rules whose expectations can reach a message. */
  readonly #reported: ReadonlySet<string>;

  constructor(scope: ModuleScope, grammar: Grammar<"core">, calleeOf: (code: Code) => string) {
    this.#scope = scope;
    this.#grammar = grammar;
    this.#analysis = analyse(grammar);
    this.#merging = grammar.dialect.mergesCharacters ? new SingleCharacters(grammar) : undefined;
    this.#traces = scope.settings.extras.includes("trace");
    this.#calleeOf = calleeOf;
    for (const rule of grammar.rules.values()) {
      for (const node of descendants(rule.body))
        if (node.kind === "recover") this.#recoveries.set(node.site, node.body);
    }
    const starts = grammar.entries.flatMap(({ whole, prefix }) => [whole, prefix ?? []].flat());
    const roots = [...starts, ...[...this.#recoveries.values()].flatMap(reportedCalls)];
    this.#reported = reachable(roots, (name) => reportedCalls(ruleNamed(grammar, name).body));
  }

  ruleStep(name: string): number {
    return this.#placeOf(name);
  }

  recoveryStep(site: number): number {
    return this.#placeOf(site);
  }

  replays(name: string): boolean {
    return (this.#analysis.ofRule(name).traits & Act.logs) !== 0;
  }

  /** Holds the steps that were asked for, and all that they lead to. */
  write(): string {
    const steps = [];
    for (const key of this.#places.keys()) {
      const isRule = typeof key === "string";
      const step = isRule ? this.#rule(ruleNamed(this.#grammar, key)) : this.#step(this.#recoveries.get(key)!, true);
      steps.push({ title: isRule ? key : "%recover", step });
    }
    const names = new Set(this.#names.values());
    return [
      "// The grammar before it was optimized. The runtime walks it to say why a parse failed.",
      `function $table()${this.#scope.typed("Step[]")} {`,
      ...[...this.#places].flatMap(([key, place]) =>
        this.#names.has(key) ? `  const ${this.#names.get(key)} = ${place};` : [],
      ),
      "  return [",
      ...steps.flatMap(({ title, step }, place) => [
        `    ${lineComment(`${place}: ${title}`)}`,
        // A place in the table holds a step, not another place.
        `    ${names.has(step) ? form("level", step, 0) : step},`,
      ]),
      "  ];",
      "}",
    ].join("\n");
  }

  #nameOf(key: string | number): string {
    this.#placeOf(key);
    if (!this.#names.has(key))
      this.#names.set(key, this.#scope.pool.fresh("rule$", typeof key === "string" ? key : "recover"));
    return this.#names.get(key)!;
  }

  #placeOf(key: string | number): number {
    if (!this.#places.has(key)) this.#places.set(key, this.#places.size);
    return this.#places.get(key)!;
  }

  #rule({ name, body, growth, memo }: Rule<"core">): string {
    const step = this.#step(body, this.#reported.has(name));
    if (!memo) return step;
    const traced = descendants(body).flatMap((node) =>
      node.kind === "note" && node.note.type === "rule" ? [quote(node.note.text)] : [],
    );
    return growth
      ? form("grow", step, growth.id, growth.cycle, memo.id, traced[0])
      : form("memo", step, memo.id, traced[0]);
  }

  #step(node: CoreNode, isReported: boolean): string {
    const step = (child: CoreNode): string => this.#step(child, isReported && !hidesExpectations(node));
    const counted = this.#grammar.dialect.countsLookaheads || undefined;
    switch (node.kind) {
      case "literal":
        return form("literal", quote(node.text));
      case "caseless":
        return form("caseless", quote(node.text), regexOf(caselessSets(node.text, node.dialect)));
      case "class":
        return classStep(node, isReported);
      case "regex":
        return form(
          "pattern",
          stickyRegex(node.source, node.flags),
          `{ type: "other", description: ${quote(`/${node.source}/${node.flags}`)} }`,
        );
      case "end":
      case "jump":
      case "aligned":
        return `${node.kind}Step`;
      case "same":
        return "sameTextStep";
      case "fail":
        return node.message === null ? "cannotMatchStep" : form("commit", "cannotMatchStep", quote(node.message));
      case "action":
        return this.#traces && node.code.facts.raises ? "raisingStep" : EMPTY;
      case "predicate":
        return form("predicate", counted);
      case "sequence":
        return inOrder(node.items.map(step));
      case "choice": {
        const runs = (isReported && this.#merging?.runsOf(node.items)) || node.items.map((item) => [item]);
        return combined(
          "choice",
          runs.map((run) => combined("merged", run.map(step))),
        );
      }
      case "longest":
      case "greedy":
        return form(node.kind, (node.kind === "greedy" ? [node.body, node.end] : node.items).map(step).join(", "));
      case "nest":
        return form(
          "nest",
          ...childrenOf(node).map(step),
          node.memo === undefined ? undefined : `memoizedNesting(${node.memo})`,
        );
      case "fold":
      case "skipThen":
      case "try":
        return form(node.kind, ...childrenOf(node).map(step));
      case "repeat": {
        const span = this.#spanOf(node);
        if (span)
          return form("span", span.min, ...setArguments(span.set, expectationText(span.expectation, isReported)));
        const delimiter = node.delimiter ? step(node.delimiter) : undefined;
        if (hasComputedCount(node)) return form("counted", step(node.body), delimiter);
        const max = node.max === null ? delimiter && "Infinity" : String(node.max);
        return form("repeat", step(node.body), node.min === 0 && !max ? undefined : String(node.min), max, delimiter);
      }
      case "lookahead":
        if (node.reported) return form("ahead", step(node.body));
        return form(
          "lookahead",
          node.behind ? form("behind", step(node.body)) : step(node.body),
          node.negative,
          counted,
        );
      case "call":
        return node.level ? form("level", this.#nameOf(node.rule), node.level) : this.#nameOf(node.rule);
      case "operator":
        return form("operator", step(node.body), node.maxLevel, node.level ?? undefined);
      case "commit":
        return form("commit", step(node.body), node.message === null ? undefined : quote(node.message));
      case "recover":
        return form("recover", this.#nameOf(node.site));
      case "anyOrder":
        return form(
          "anyOrder",
          ...node.counts.map(({ min, max }, i) => `[${step(node.items[i]!)}, ${min}, ${max ?? "Infinity"}]`),
        );
      case "margin":
        return inOrder([node.deeper ? "marginStep" : EMPTY, step(node.body)]);
      case "note": {
        // White space, mostly: it cannot fail, and its insides are hidden.
        const span = (node.note.type === "name" || node.note.type === "skipped") && this.#spanOf(node.body);
        if (span && span.min === 0) return form("span", 0, ...setArguments(span.set, "null"));
        return this.#note(node, step(node.body));
      }
      case "bind":
      case "text":
      case "depth":
      case "precheck":
      case "enablePrecheck":
        return step(node.body);
      case "constant":
      case "position":
      case "get":
      case "slice":
      case "build":
        return EMPTY;
      default:
        return unreachable(node);
    }
  }

  /** An open loop over a plain class, which may have a rule of its own. */
  #spanOf(node: CoreNode): (NodeOf<"class", "core"> & { min: number }) | undefined {
    if (!isOpenLoop(node)) return undefined;
    const body = node.body.kind === "call" ? ruleNamed(this.#grammar, node.body.rule).body : node.body;
    return body.kind === "class" && !body.set.pattern ? { ...body, min: node.min } : undefined;
  }

  #note({ note }: NodeOf<"note", "core">, body: string): string {
    switch (note.type) {
      case "name":
        return form("named", body, quote(note.text), note.library ? "NO_OFFERS | NO_TRACE" : undefined);
      case "label":
      case "explain":
      case "context":
        return form(note.type, body, quote(note.text));
      case "keyword":
        return form("keyword", body, quote(note.text), note.ignoreCase);
      case "hide":
      case "skipped":
      case "judge":
      case "attempt":
        return form(note.type, body);
      case "operand":
        return form("fromOperand", body);
      case "after":
        // The compiled code does not skip here, so the log has nothing for a skip rule that would read it.
        return this.replays(note.skip) ? body : form("afterSkip", this.#nameOf(note.skip), body);
      case "rule":
      case "alternative":
        return form("announce", body, `{ kind: "${note.type}", name: ${quote(note.text)} }`);
      case "completion":
        return form("announce", body, `completionSubject(${this.#calleeOf(note.code)})`);
      default:
        return unreachable(note);
    }
  }
}

function form(name: string, ...args: (string | number | boolean | undefined)[]): string {
  return `${name}Step(${args.filter((arg) => arg !== undefined).join(", ")})`;
}

function inOrder(steps: string[]): string {
  const items = steps.filter((step) => step !== EMPTY);
  return items.length > 0 ? combined("sequence", items) : EMPTY;
}

function combined(name: string, steps: string[]): string {
  return steps.length === 1 ? steps[0]! : form(name, steps.join(", "));
}

function hidesExpectations(node: CoreNode): boolean {
  if (node.kind === "lookahead") return !node.reported;
  return node.kind === "note" && ["name", "keyword", "hide"].includes(node.note.type);
}

function reportedCalls(node: CoreNode): string[] {
  if (node.kind === "call") return [node.rule];
  return hidesExpectations(node) ? [] : childrenOf(node).flatMap(reportedCalls);
}

function regexOf(sets: CharSet[]): string {
  const codePoints = sets.some((set) => set.codePoints);
  const classes = sets.map(({ ranges }) => {
    const others = difference(codePoints ? CODE_POINTS : CODE_UNITS, ranges);
    return others.length < ranges.length
      ? `[^${regexRanges(others, codePoints)}]`
      : `[${regexRanges(ranges, codePoints)}]`;
  });
  return `/${classes.join("")}/${codePoints ? "u" : ""}y`;
}

function classStep({ set, expectation }: NodeOf<"class", "core">, isReported: boolean): string {
  const expected = expectationText(expectation, isReported);
  if (set.pattern) return form("pattern", `/${set.pattern.source}/${set.pattern.flags}y`, expected);
  return form("set", ...setArguments(set, expected));
}

function setArguments({ ranges, codePoints }: CharSet, expected: string | undefined): string[] {
  const members = ` ${blockComment(printRanges(ranges, codePoints ? CODE_POINTS : CODE_UNITS))}`;
  const gaps = `[${gapsOf(ranges).join(", ")}]${members}`;
  if (expected) return [gaps, String(codePoints), expected];
  return codePoints ? [gaps, "true"] : [gaps];
}

function expectationText(expectation: Expectation | null, isReported: boolean): string | undefined {
  if (!isReported || !expectation) return undefined;
  if (expectation.type !== "class") return '{ type: "any" }';
  const { parts, inverted, ignoreCase, unicode } = expectation;
  const written = parts.map((part) => (typeof part === "string" ? quote(part) : `[${part.map(quote).join(", ")}]`));
  const flags = (inverted ? "^" : "") + (ignoreCase ? "i" : "") + (unicode ? "u" : "");
  return `writtenClass([${written.join(", ")}]${flags ? `, ${quote(flags)}` : ""})`;
}
