/** The explainer's table: the lowered, unoptimized grammar as calls of the runtime's steps. */
import { analyse, type Analysis } from "../../analysis/facts.js";
import { Act, hasComputedCount } from "../../analysis/traits.js";
import { isOpenLoop, sequence } from "../../ir/build.js";
import { ruleNamed, type Grammar, type Rule } from "../../ir/grammar.js";
import type { Code, CoreNode, NodeOf } from "../../ir/nodes.js";
import { childrenOf, descendants } from "../../ir/traverse.js";
import { unreachable } from "../../ir/unreachable.js";
import type { Reading } from "../input/reading.js";
import type { ModuleScope } from "../module-scope.js";
import { lineComment, quote, stickyRegex } from "../text.js";
import { Items } from "./items.js";
import { SingleCharacters } from "./single-characters.js";
import { combined, EMPTY, form, inOrder } from "./steps-text.js";
import { Summaries, type Brackets } from "./summaries.js";
import { hidesExpectations, passesNames, reportedRules } from "./visibility.js";

/** Where a step stands. */
interface Site {
  /** Whether its expectations can reach a message. */
  isReported: boolean;
  /** The rule with levels whose fold it may be. */
  climbing?: string | undefined;
}

export class Table {
  readonly #scope: ModuleScope;
  readonly #reading: Reading;
  readonly #grammar: Grammar<"core">;
  readonly #analysis: Analysis<"core">;
  readonly #items: Items;
  readonly #summaries: Summaries | undefined;
  readonly #passesNames: (node: CoreNode) => boolean;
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

  constructor(scope: ModuleScope, reading: Reading, grammar: Grammar<"core">, calleeOf: (code: Code) => string) {
    this.#scope = scope;
    this.#reading = reading;
    this.#grammar = grammar;
    this.#analysis = analyse(grammar);
    this.#items = new Items(this.#analysis);
    this.#summaries = grammar.dialect.summarizes ? new Summaries(this.#analysis, this.#items) : undefined;
    this.#passesNames = passesNames(this.#analysis);
    this.#merging = grammar.dialect.mergesCharacters ? new SingleCharacters(grammar) : undefined;
    this.#traces = scope.settings.extras.includes("trace");
    this.#calleeOf = calleeOf;
    for (const rule of grammar.rules.values()) {
      for (const node of descendants(rule.body))
        if (node.kind === "recover") this.#recoveries.set(node.site, node.body);
    }
    this.#reported = reportedRules(grammar, this.#recoveries.values());
  }

  get recovers(): boolean {
    return this.#recoveries.size > 0;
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
      const step = isRule
        ? this.#rule(ruleNamed(this.#grammar, key))
        : this.#step(this.#recoveries.get(key)!, { isReported: true });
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
        `    ${names.has(step) ? form("sequence", step) : step},`,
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

  #rule({ name, body, growth, memo, levels }: Rule<"core">): string {
    const step = this.#step(body, { isReported: this.#reported.has(name), climbing: levels ? name : undefined });
    if (!memo) return step;
    const traced = descendants(body).flatMap((node) =>
      node.kind === "note" && node.note.type === "rule" ? [quote(node.note.text)] : [],
    );
    const hasLevels = levels ? true : undefined;
    return growth
      ? form("grow", step, growth.id, growth.cycle, memo.id, hasLevels, traced[0])
      : form("memo", step, memo.id, hasLevels, traced[0]);
  }

  #step(node: CoreNode, site: Site): string {
    const items = this.#items.of(node);
    return this.#sequence((site.isReported && this.#summaries?.paired(items)) || items, site);
  }

  #sequence(items: Brackets["items"], site: Site): string {
    const steps = items.map((item) =>
      "kind" in item ? this.#item(item, site) : form("brackets", this.#sequence(item.items, site), quote(item.opener)),
    );
    return inOrder(steps);
  }

  #item(node: CoreNode, site: Site): string {
    const isReported = site.isReported && !hidesExpectations(node);
    const step = (child: CoreNode): string => this.#step(child, { ...site, isReported });
    const counted = this.#grammar.dialect.countsLookaheads || undefined;
    switch (node.kind) {
      case "literal":
        return form("literal", quote(node.text));
      case "caseless":
        return this.#reading.caselessStep(node);
      case "class":
        return this.#reading.classStep(node, isReported);
      case "regex":
        return form("regex", stickyRegex(node.source, node.flags), quote(`/${node.source}/${node.flags}`));
      case "end":
        return form("end");
      case "jump":
      case "aligned":
        return `${node.kind}Step`;
      case "same":
        return this.#reading.sameStep;
      case "take":
      case "within": {
        const count = typeof node.count === "number" ? node.count : undefined;
        return form(node.kind, ...childrenOf(node).map(step), count);
      }
      case "fail":
        return node.message === null ? "cannotMatchStep" : form("commit", "cannotMatchStep", quote(node.message));
      case "action":
        return this.#traces ? "raisingStep" : EMPTY;
      case "predicate":
        return form("predicate", counted);
      case "choice": {
        const runs = (isReported && this.#merging?.runsOf(node.items)) || node.items.map((item) => [item]);
        const steps = runs.map((run) => combined("merged", run.map(step)));
        return steps.length > 1 && steps.at(-1) === EMPTY
          ? form("option", combined("choice", steps.slice(0, -1)))
          : combined("choice", steps);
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
        return this.#fold(node, site);
      case "skipThen":
        // At the end of the whole input nothing is given back, so the last comments count.
        return form(node.body.kind === "end" ? "sequence" : "skipThen", step(node.skip), step(node.body));
      case "try":
        return form("try", step(node.body));
      case "repeat": {
        const delimiter = node.delimiter ? step(node.delimiter) : undefined;
        if (hasComputedCount(node)) return form(node.mustFit ? "fitting" : "counted", step(node.body), delimiter);
        const max = node.max === null ? delimiter && "Infinity" : String(node.max);
        return form(
          "repeat",
          step(this.#roundOf(node)),
          node.min === 0 && !max ? undefined : String(node.min),
          max,
          delimiter,
        );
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
        return ruleNamed(this.#grammar, node.rule).levels
          ? form("level", this.#nameOf(node.rule), node.level ?? 0)
          : this.#nameOf(node.rule);
      case "operator":
        return form("operator", step(node.body), node.maxLevel, node.level ?? undefined);
      case "commit":
        return form("commit", step(node.body), node.message === null ? undefined : quote(node.message));
      case "recover":
        return form(node.sync ? "recover" : node.isToken ? "expectToken" : "expect", this.#nameOf(node.site));
      case "anyOrder":
        return form(
          "anyOrder",
          ...node.counts.map(({ min, max }, i) => `[${step(node.items[i]!)}, ${min}, ${max ?? "Infinity"}]`),
        );
      case "margin":
        return inOrder([node.deeper ? "marginStep" : EMPTY, step(node.body)]);
      case "note":
        return this.#note(node, step(node.body));
      case "sequence":
      case "bind":
      case "text":
      case "depth":
      case "precheck":
      case "enablePrecheck":
      case "constant":
      case "position":
      case "get":
      case "slice":
      case "build":
        return step(node);
      default:
        return unreachable(node);
    }
  }

  /** A loop over the rule for a class has its own copy of it, and so its own place in the order of `expected`. */
  #roundOf(node: NodeOf<"repeat", "core">): CoreNode {
    const callee = isOpenLoop(node) && node.body.kind === "call" && ruleNamed(this.#grammar, node.body.rule).body;
    return callee && callee.kind === "class" && !callee.set.pattern ? callee : node.body;
  }

  #fold({ seed, step }: NodeOf<"fold", "core">, { isReported, climbing }: Site): string {
    const operand = isReported && climbing && this.#summaries?.operandName(climbing, seed);
    if (!operand) return form("fold", this.#step(seed, { isReported }), this.#step(step, { isReported }));
    return form("fold", this.#group(seed, quote(operand)), this.#group(step, "OPERATOR_GROUP"));
  }

  /** A group starts at its first token. */
  #group(node: CoreNode, name: string): string {
    const step = (item: CoreNode): string => this.#step(item, { isReported: true });
    const items = this.#items.of(node);
    const consuming = items.findIndex((item) => !this.#analysis.of(item).nullable);
    const first = Math.max(consuming, 0);
    return inOrder([...items.slice(0, first).map(step), form("group", step(sequence(items.slice(first), [])), name)]);
  }

  #note({ note, body: inner }: NodeOf<"note", "core">, body: string): string {
    switch (note.type) {
      case "name": {
        const mutes = note.library ? "NO_OFFERS | NO_TRACE" : undefined;
        return form("named", body, quote(note.text), mutes, this.#passesNames(inner) ? "NO_FAILURE" : undefined);
      }
      case "label":
      case "explain":
      case "context":
        return form(note.type, body, quote(note.text));
      case "keyword":
        return form("keyword", body, quote(note.text), note.ignoreCase);
      case "comment":
        return this.#scope.settings.extras.includes("comments") ? form("span", body, true) : body;
      case "token":
      case "leaf":
      case "node":
        return body;
      case "skipped":
        return this.#scope.settings.extras.includes("comments")
          ? form("span", form("skipped", body), false)
          : form("skipped", body);
      case "hide":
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
