/**
 * "a" "b" / "c"   =>   skip ("a" skip "b" / "c")
 * Each rule gets a variant for each way in which it is called. A skip is hoisted as far out as nothing can tell, so
 * that a choice skips once and a span starts at its first token. Where it cannot be hoisted over the start of a span,
 * it records how much it skipped.
 */
import { analyse, type Analysis } from "../../analysis/facts.js";
import { Trait } from "../../analysis/traits.js";
import { call, choice, isZeroWidth, noted, NOTHING, repeat, sequence, token } from "../../ir/build.js";
import { compilerRule, ruleNamed, withRules, type Entry, type Grammar, type Rule } from "../../ir/grammar.js";
import type { Node, NodeOf, Variable } from "../../ir/nodes.js";
import type { SourceFile } from "../../ir/source.js";
import { descendants, mapChildren } from "../../ir/traverse.js";
import { Hoisting } from "./hoisting.js";

/** What is skipped between tokens. */
interface Context {
  skip: string | null;
  /** The file whose `#skip` or `%skipping` this is; `null` inside a token. */
  owner: SourceFile | null;
}

/** How an expression is entered: with the skip still to do, with it done, or with it to do and to record. */
type Arrival = "fresh" | "skipped" | "recording";

interface Site extends Context {
  rule: Rule;
  /** The rule's span starts that lie before skipped text. */
  recorded: Set<Variable>;
}

const IN_TOKEN: Context = { skip: null, owner: null };

export function insertSkips(grammar: Grammar, root: SourceFile): Grammar {
  return new SkipInserter(grammar, root).run();
}

class SkipInserter {
  readonly #grammar: Grammar;
  readonly #analysis: Analysis;
  readonly #hoisting: Hoisting;
  readonly #outermost: Context;
  readonly #variants = new Map<string, Map<string, string>>();
  readonly #pending: { name: string; rule: Rule; context: Context; arrival: Arrival }[] = [];
  readonly #skippers = new Map<string, Rule>();
  #recoveries = 0;

  constructor(grammar: Grammar, root: SourceFile) {
    this.#grammar = grammar;
    this.#analysis = analyse(grammar);
    this.#hoisting = new Hoisting(this.#analysis, root);
    const bodies = [...grammar.rules.values()].flatMap(({ body }) => descendants(body));
    const skipsAtAll = grammar.skipRules.size > 0 || bodies.some(({ kind }) => kind === "skipping");
    this.#outermost = skipsAtAll ? { skip: grammar.skipRules.get(root) ?? null, owner: root } : IN_TOKEN;
  }

  run(): Grammar {
    const entries = this.#grammar.entries.map((entry) => this.#enter(entry));
    const rules: Rule[] = [];
    for (const { name, rule, context, arrival } of this.#pending) {
      rules.push({ ...rule, name, body: this.#lower(rule.body, { ...context, rule, recorded: new Set() }, arrival) });
    }
    return withRules({ ...this.#grammar, entries }, [...rules, ...this.#skippers.values()]);
  }

  #enter(entry: Entry): Entry {
    const { skip } = this.#outermost;
    for (const name of [entry.whole, entry.prefix, entry.rest]) if (name) this.#variant(name, this.#outermost, "fresh");
    const prefix = entry.prefix && ruleNamed(this.#grammar, entry.prefix);
    if (!skip || !prefix || this.#hoisting.leadsStanding(prefix.body, prefix)) return entry;
    return { ...entry, stride: this.#skipper(skip).rule };
  }

  /** The first variant keeps the rule's name. */
  #variant(name: string, context: Context, arrival: Arrival): string {
    const known = this.#variants.get(name) ?? new Map<string, string>();
    this.#variants.set(name, known);
    const key = JSON.stringify([context.skip, context.owner?.path, arrival]);
    if (!known.has(key)) {
      const manner =
        context.owner === null
          ? "token"
          : context.skip !== this.#outermost.skip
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
      this.#skippers.set(name, { ...compilerRule(name, body, ruleNamed(this.#grammar, skip).place), valued: false });
    }
    return call(name);
  }

  #canHoist(node: Node, site: Site): boolean {
    if (site.skip === null || node.kind === "bind" || this.#analysis.of(node).nullable) return false;
    const isPlain = (this.#analysis.ofRule(site.skip).traits & (Trait.effects | Trait.readsState)) === 0;
    return isPlain && !this.#hoisting.leadsStanding(node, site.rule);
  }

  #afterSkip(body: Node, skip: string | null, arrival: Arrival, nullable: boolean): Node {
    const record = arrival === "recording";
    if (arrival === "skipped" || (skip === null && !record)) return body;
    const skipper = skip === null ? NOTHING : this.#skipper(skip);
    return nullable || record ? { kind: "padded", skip: skipper, body, record } : sequence([skipper, body]);
  }

  #lower(node: Node, site: Site, arrival: Arrival): Node {
    if (arrival === "skipped") return this.#lowerInside(node, site, arrival);
    if (this.#canHoist(node, site))
      return this.#afterSkip(this.#lowerInside(node, site, "skipped"), site.skip, arrival, false);
    const lowered = this.#lowerInside(node, site, arrival);
    return site.skip && reportsAtItsStart(node)
      ? noted({ type: "after", skip: this.#skipper(site.skip).rule }, lowered)
      : lowered;
  }

  #lowerInside(node: Node, site: Site, arrival: Arrival): Node {
    const later = arrival === "skipped" ? "fresh" : arrival;
    switch (node.kind) {
      case "literal":
      case "class":
      case "regex":
      case "same":
      case "token": {
        const body = node.kind === "token" ? this.#lower(node.body, { ...site, ...IN_TOKEN }, "fresh") : node;
        const skip = node.kind === "token" && node.standing ? null : site.skip;
        return this.#afterSkip(body, skip, arrival, this.#analysis.of(node).nullable);
      }
      case "skipping": {
        const skip = node.skip.kind === "call" ? node.skip.rule : null;
        return this.#lower(node.body, { ...site, skip, owner: site.rule.place.file }, later);
      }
      case "call":
        // A token calls itself under %skipping.
        if (site.owner !== null && ruleNamed(this.#grammar, node.rule).isToken)
          return this.#lowerInside(token(node), site, arrival);
        return { ...node, rule: this.#variant(node.rule, this.#contextOfCallee(node.rule, site), arrival) };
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
          sync: this.#lower(node.sync, site, "fresh"),
          skip: site.skip === null ? null : this.#skipper(site.skip),
          stride: !this.#hoisting.leadsStanding(node.sync, site.rule),
          site: this.#recoveries++,
        };
      default: {
        const runsAgain = ["repeat", "greedy", "anyOrder", "nest"].includes(node.kind);
        return mapChildren(node, (child) => this.#lower(child, site, runsAgain ? later : arrival));
      }
    }
  }

  #contextOfCallee(name: string, { skip, owner }: Context): Context {
    const governor = this.#hoisting.governor(ruleNamed(this.#grammar, name));
    if (owner === null || governor === undefined || governor === owner) return { skip, owner };
    return { skip: this.#grammar.skipRules.get(governor)!, owner: governor };
  }

  #lowerSequence(node: NodeOf<"sequence">, site: Site, first: Arrival): Node {
    let arrival = first;
    const items = node.items.map((item) => {
      if (item.kind === "bind" && item.body.kind === "get" && site.recorded.has(item.body.variable))
        site.recorded.add(item.variable);
      if (item.kind === "bind" && item.body.kind === "position" && arrival !== "skipped") {
        if (site.skip !== null || this.#hoisting.leadsWithSwitch(node, site.rule)) {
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
  #lowerAlternatives(items: Node[], site: Site, arrival: Arrival): Node[] {
    const runs: Node[][] = [];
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

function reportsAtItsStart(node: Node): boolean {
  if (node.kind === "note") return !["operand", "alternative", "hide"].includes(node.note.type);
  return node.kind === "commit" ? node.message !== null : ["fail", "predicate", "lookahead"].includes(node.kind);
}
