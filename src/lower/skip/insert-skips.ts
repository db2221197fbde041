/**
 * "a" "b" / "c"   =>   skip ("a" skip "b" / "c")
 * Each rule gets a variant for each way in which it is called. A skip is hoisted as far out as nothing can tell, so
 * that a choice skips once and a span starts at its first token. Where it cannot be hoisted over the start of a span,
 * it records how much it skipped.
 */
import { analyse, type Analysis } from "../../analysis/facts.js";
import { IN_TOKEN, SkipContexts, type SkipContext } from "../../analysis/skip-contexts.js";
import { Act } from "../../analysis/traits.js";
import { call, choice, isZeroWidth, noted, NOTHING, repeat, sequence, token } from "../../ir/build.js";
import { compilerRule, ruleNamed, withRules, type Entry, type Grammar, type Rule } from "../../ir/grammar.js";
import { isOneOf } from "../../ir/kinds.js";
import type { CoreNode, NodeOf, SurfaceNode, Variable } from "../../ir/nodes.js";
import type { SourceFile } from "../../ir/source.js";
import { lowerChildren } from "../../ir/traverse.js";
import { unreachable } from "../../ir/unreachable.js";
import { Hoisting } from "./hoisting.js";

/** Where an expression starts: the skip is still to do, is done, or is to do and to record for a span. */
type Arrival = "fresh" | "skipped" | "recording";

interface Site extends SkipContext {
  rule: Rule;
  /** The rule's span starts that lie before skipped text. */
  recorded: Set<Variable>;
}

export function insertSkips(grammar: Grammar<"surface">, root: SourceFile): Grammar<"core"> {
  return new SkipInserter(grammar, root).run();
}

class SkipInserter {
  readonly #grammar: Grammar<"surface">;
  readonly #analysis: Analysis<"surface">;
  readonly #hoisting: Hoisting;
  readonly #contexts: SkipContexts;
  readonly #variants = new Map<string, Map<string, string>>();
  readonly #pending: { name: string; rule: Rule<"surface">; context: SkipContext; arrival: Arrival }[] = [];
  readonly #skippers = new Map<string, Rule<"core">>();
  #recoveries = 0;

  constructor(grammar: Grammar<"surface">, root: SourceFile) {
    this.#grammar = grammar;
    this.#analysis = analyse(grammar);
    this.#contexts = new SkipContexts(grammar, root);
    this.#hoisting = new Hoisting(this.#analysis, this.#contexts);
  }

  run(): Grammar<"core"> {
    const entries = this.#grammar.entries.map((entry) => this.#enter(entry));
    const rules: Rule<"core">[] = [];
    for (const { name, rule, context, arrival } of this.#pending) {
      rules.push({ ...rule, name, body: this.#lower(rule.body, { ...context, rule, recorded: new Set() }, arrival) });
    }
    return withRules({ ...this.#grammar, entries }, [...rules, ...this.#skippers.values()]);
  }

  #enter(entry: Entry): Entry {
    const { skip } = this.#contexts.outermost;
    for (const name of [entry.whole, entry.prefix, entry.rest])
      if (name) this.#variant(name, this.#contexts.outermost, "fresh");
    const prefix = entry.prefix && ruleNamed(this.#grammar, entry.prefix);
    if (!skip || !prefix || this.#hoisting.startsUnskipped(prefix.body, prefix)) return entry;
    return { ...entry, skip: this.#skipper(skip).rule };
  }

  /** The first variant keeps the rule's name. */
  #variant(name: string, context: SkipContext, arrival: Arrival): string {
    const known = this.#variants.get(name) ?? new Map<string, string>();
    this.#variants.set(name, known);
    const key = JSON.stringify([context.skip, context.owner?.path, arrival]);
    if (!known.has(key)) {
      const manner =
        context.owner === null
          ? "token"
          : context.skip !== this.#contexts.outermost.skip
            ? `${context.skip} ${arrival}`
            : arrival;
      const variant = known.size === 0 ? name : `${name}[${manner}]`;
      known.set(key, [...known.values()].includes(variant) ? `${variant}'${known.size}` : variant);
      this.#pending.push({ name: known.get(key)!, rule: ruleNamed(this.#grammar, name), context, arrival });
    }
    return known.get(key)!;
  }

  #skipper(skip: string): NodeOf<"call"> {
    const name = `%skip<${skip}>`;
    if (!this.#skippers.has(name)) {
      const body = noted({ type: "skipped" }, repeat(call(this.#variant(skip, IN_TOKEN, "fresh")), 0));
      const rule = compilerRule<"core">("%skip", `<${skip}>`, body, ruleNamed(this.#grammar, skip).place);
      this.#skippers.set(name, { ...rule, origin: "skip", valued: false });
    }
    return call(name);
  }

  #canHoist(node: SurfaceNode, site: Site): boolean {
    if (site.skip === null || node.kind === "bind" || this.#analysis.of(node).nullable) return false;
    const isPlain = (this.#analysis.ofRule(site.skip).traits & (Act.effects | Act.readsState)) === 0;
    return isPlain && !this.#hoisting.observesSkip(node, site.rule);
  }

  #afterSkip(body: CoreNode, skip: string | null, arrival: Arrival, nullable: boolean): CoreNode {
    const record = arrival === "recording";
    if (arrival === "skipped" || (skip === null && !record)) return body;
    const skipper = skip === null ? NOTHING : this.#skipper(skip);
    return nullable || record ? { kind: "skipThen", skip: skipper, body, record } : sequence([skipper, body]);
  }

  #lower(node: SurfaceNode, site: Site, arrival: Arrival): CoreNode {
    if (arrival === "skipped") return this.#lowerInside(node, site, arrival);
    if (this.#canHoist(node, site))
      return this.#afterSkip(this.#lowerInside(node, site, "skipped"), site.skip, arrival, false);
    const lowered = this.#lowerInside(node, site, arrival);
    return site.skip && reportsAtItsStart(node)
      ? noted({ type: "after", skip: this.#skipper(site.skip).rule }, lowered)
      : lowered;
  }

  #lowerInside(node: SurfaceNode, site: Site, arrival: Arrival): CoreNode {
    const later = arrival === "skipped" ? "fresh" : arrival;
    const context = this.#contexts.inside(node, site.rule, site);
    const nullable = (): boolean => this.#analysis.of(node).nullable;
    switch (node.kind) {
      case "literal":
      case "caseless":
      case "class":
      case "regex":
      case "take":
      case "same":
        return this.#afterSkip(node, site.skip, arrival, nullable());
      case "token": {
        const body = noted({ type: "token" }, this.#lower(node.body, { ...site, ...context }, "fresh"));
        return this.#afterSkip(body, node.skipsFirst ? site.skip : null, arrival, nullable());
      }
      case "within": {
        const body = this.#lower(node.body, site, later);
        return { ...node, body: site.skip === null ? body : sequence([body, this.#skipper(site.skip)], 0) };
      }
      case "skipping":
        return this.#lower(node.body, { ...site, ...context }, later);
      case "call":
        // A token calls itself under %skipping.
        if (context.owner === null && site.owner !== null) return this.#lowerInside(token(node), site, arrival);
        return { ...node, rule: this.#variant(node.rule, context, arrival) };
      case "sequence":
        return this.#lowerSequence(node, site, arrival);
      case "choice":
        return { ...node, items: this.#lowerAlternatives(node.items, site, arrival) };
      case "fold": {
        const seed = this.#lower(node.seed, site, arrival);
        return {
          ...node,
          seed,
          step: this.#lower(node.step, site, this.#analysis.of(node.seed).nullable ? later : "fresh"),
        };
      }
      case "action":
      case "build":
      case "slice":
        return node.from ? { ...node, from: { ...node.from, recorded: site.recorded.has(node.from.variable) } } : node;
      case "recover":
        return {
          ...node,
          body: this.#lower(node.body, site, later),
          sync: node.sync && this.#lower(node.sync, site, "fresh"),
          skip: site.skip === null ? null : this.#skipper(site.skip),
          passesTrivia: !!node.sync && !this.#hoisting.observesSkip(node.sync, site.rule),
          site: this.#recoveries++,
        };
      case "repeat":
      case "greedy":
      case "anyOrder":
      case "nest":
        return lowerChildren<"surface", "core">(node, (child) => this.#lower(child, site, later));
      case "bind":
      case "commit":
      case "try":
      case "operator":
      case "margin":
      case "note":
      case "longest":
      case "text":
      case "lookahead":
        return lowerChildren<"surface", "core">(node, (child) => this.#lower(child, site, arrival));
      case "end":
      case "fail":
      case "predicate":
      case "jump":
      case "aligned":
      case "constant":
      case "position":
      case "get":
        return node;
      case "level":
        throw new Error("Levels are folded before skips are inserted.");
      default:
        return unreachable(node);
    }
  }

  #lowerSequence(node: NodeOf<"sequence", "surface">, site: Site, first: Arrival): CoreNode {
    let arrival = first;
    const items = node.items.map((item) => {
      if (item.kind === "bind" && item.body.kind === "get" && site.recorded.has(item.body.variable))
        site.recorded.add(item.variable);
      if (item.kind === "bind" && item.body.kind === "position" && arrival !== "skipped") {
        if (site.skip !== null || this.#hoisting.startsWithOtherSkip(node, site.rule)) {
          site.recorded.add(item.variable);
          arrival = "recording";
        }
      }
      const lowered = this.#lower(item, site, arrival);
      const staysPut = arrival === "skipped" ? isZeroWidth(item) : this.#analysis.of(item).nullable;
      if (!staysPut) arrival = "fresh";
      return lowered;
    });
    return { ...node, items };
  }

  /** Neighbours that can share a skip do. */
  #lowerAlternatives(items: SurfaceNode[], site: Site, arrival: Arrival): CoreNode[] {
    const runs: SurfaceNode[][] = [];
    let isOpen = false;
    for (const item of items) {
      const shares = arrival !== "skipped" && this.#canHoist(item, site);
      if (shares && isOpen) runs.at(-1)!.push(item);
      else runs.push([item]);
      isOpen = shares;
    }
    return runs.map((run) => this.#lower(choice(run), site, arrival));
  }
}

function reportsAtItsStart(node: SurfaceNode): boolean {
  if (node.kind === "note") return !["operand", "alternative", "hide", "comment"].includes(node.note.type);
  return node.kind === "commit" ? node.message !== null : isOneOf(node, "fail", "predicate", "lookahead");
}
