/** Expressions as the parts of the machine that builds trees. */
import type { Analysis } from "../../analysis/facts.js";
import { regexProbe } from "../../analysis/regex-probe.js";
import type { ShortestMatches } from "../../analysis/shortest.js";
import { Act } from "../../analysis/traits.js";
import { bind, get, keptIndices, NOTHING, sequence } from "../../ir/build.js";
import type { Rule } from "../../ir/grammar.js";
import { TEXT } from "../../ir/input.js";
import { isOneOf, isProducer } from "../../ir/kinds.js";
import type { CoreNode, NodeOf, Variable } from "../../ir/nodes.js";
import { childrenOf, descendants } from "../../ir/traverse.js";
import { unreachable } from "../../ir/unreachable.js";
import { bindsOf, variablesRead } from "../../ir/variables.js";
import { isLibrary } from "../../resolve/library.js";
import { Items } from "../explainer/items.js";
import { SingleCharacters } from "../explainer/single-characters.js";
import { caselessText, classText, form } from "../explainer/steps-text.js";
import { Summaries, type Brackets } from "../explainer/summaries.js";
import type { Output } from "../output.js";
import { quote, stickyRegex } from "../text.js";
import { Guards } from "./guards.js";
import type { Symbols } from "./symbols.js";
import { EMPTY_PART, inSequence, optionalPlan, part, plan } from "./text.js";
import { ValueParts } from "./values.js";

/** What the parts ask of the table that holds them. */
export interface PartScope {
  symbols: Symbols;
  shortest: ShortestMatches;
  ruleName(name: string): string;
  /** The name of a constant with this value. */
  shared(hint: "guard" | "token" | "class", text: string): string;
}

export class Parts {
  readonly values: ValueParts;
  readonly guards: Guards;
  /** Is set when the skip rule has been written. */
  trivia: string | undefined;
  readonly #output: Output;
  readonly #analysis: Analysis<"core">;
  readonly #scope: PartScope;
  readonly #summaries: Summaries | undefined;
  readonly #merging: SingleCharacters | undefined;
  /** Whether steering code asks where a span starts that may begin with skipped text. */
  readonly #readsSkips: boolean;
  #rule!: Rule<"core">;

  constructor(output: Output, analysis: Analysis<"core">, scope: PartScope) {
    const { grammar } = analysis;
    this.values = new ValueParts(output);
    this.guards = new Guards(analysis, (text) => scope.shared("guard", text));
    this.#output = output;
    this.#analysis = analysis;
    this.#scope = scope;
    const nodes = [...grammar.rules.values()].flatMap(({ body }) => descendants(body));
    this.#readsSkips = nodes.some((node) => "from" in node && node.from?.recorded);
    this.#summaries = grammar.dialect.summarizes ? new Summaries(analysis, new Items(analysis)) : undefined;
    this.#merging = grammar.dialect.mergesCharacters ? new SingleCharacters(grammar) : undefined;
  }

  bodyOf(rule: Rule<"core">): string {
    this.#rule = rule;
    return this.#part(rule.body, rule.valued);
  }

  /** What a match depends on besides the text, given the variables that it reads from outside. */
  inputsOf(node: CoreNode, variables: Variable[], hasLevels = false): string | undefined {
    return optionalPlan({
      level: hasLevels,
      margin: this.#analysis.has(node, Act.indents),
      state: this.#output.hasState && this.#analysis.has(node, Act.readsState),
      variables: variables.length > 0 && `[${variables.map(this.values.numberOf).join(", ")}]`,
    });
  }

  /** With `used`, it leaves the node's value. */
  #part(node: CoreNode, used: boolean): string {
    const items = flattened(node, used);
    const write = (list: Brackets["items"]): string =>
      inSequence(
        list.map((item) =>
          "kind" in item
            ? this.#item(item, used && item === items.at(-1))
            : part("note", write(item.items), "bracketsStep", quote(item.opener)),
        ),
      );
    return write(this.#summaries?.paired(items) ?? items);
  }

  #guard(node: CoreNode): string | undefined {
    return this.guards.of(node)[0];
  }

  #item(node: CoreNode, used: boolean): string {
    if (isProducer(node)) return node === NOTHING && !used ? EMPTY_PART : this.values.producer(node);
    const inner = (child: CoreNode): string => this.#part(child, used);
    const unread = (child: CoreNode): string => this.#part(child, false);
    const giving = (text: string, value: CoreNode = NOTHING): string =>
      used ? inSequence([text, this.#item(value, true)]) : text;
    const matched = (text: string): string => (used ? part("text", text) : text);
    const counted = this.#analysis.grammar.dialect.countsLookaheads || undefined;
    switch (node.kind) {
      case "literal":
        return giving(part("literal", quote(node.text)), { kind: "constant", value: node.text });
      case "caseless":
        return matched(part("bounded", caselessText(node), 2 * node.text.length));
      case "class":
        return matched(this.#scope.shared("class", part("class", classText(node, true, TEXT))));
      case "regex": {
        const { source, flags } = node;
        const step = form("regex", stickyRegex(source, flags), quote(`/${source}/${flags}`));
        return matched(part("regex", step, stickyRegex(regexProbe(source, flags), flags)));
      }
      case "text":
        return matched(unread(node.body));
      case "end":
        return giving("endPart");
      case "aligned":
        return giving("alignedPart");
      case "same":
        return part("same", this.values.numberOf(node.variable));
      case "jump":
        return inSequence([this.values.value([], () => this.#output.builtin("peg$currPos")), "jumpPart"]);
      case "fail":
        return node.message === null
          ? "failingPart"
          : this.#item({ kind: "commit", body: { ...node, message: null }, message: node.message }, used);
      case "predicate": {
        const complains = (node.negative && isLibrary(node.code.place.file)) || undefined;
        return giving(part("test", this.values.code(node.code, node.args, null), node.negative, counted, complains));
      }
      case "bind":
        return inSequence([this.#part(node.body, true), part("bind", this.values.numberOf(node.variable))]);
      case "sequence":
        return this.values.value(
          node.items.flatMap((item) => (item.kind === "get" ? item.variable : [])),
          (values) => `[${values.join(", ")}]`,
        );
      case "call": {
        const name = this.#scope.ruleName(node.rule);
        const args = node.args.length > 0 ? `, [${node.args.map(this.values.numberOf).join(", ")}]` : "";
        return node.level || args ? `${name}.call(${node.level ?? 0}${args})` : name;
      }
      case "choice":
        return this.#choice(node.items, used, this.#merging?.runsOf(node.items));
      case "repeat":
        return this.#loop(node, used);
      case "fold":
        return this.#fold(node, used);
      case "operator":
        return part("operator", inner(node.body), node.maxLevel, node.level ?? undefined);
      case "commit":
        return part(
          "hardness",
          part("note", inner(node.body), "commitStep", node.message === null ? undefined : quote(node.message)),
          true,
        );
      case "try":
        return part("hardness", inner(node.body), false);
      case "lookahead": {
        const [body, guard] = node.behind
          ? [part("behind", unread(node.body))]
          : [unread(node.body), this.#guard(node.body)];
        const step = node.reported ? ["aheadStep"] : ["lookaheadStep", node.negative, counted];
        return giving(part("lookahead", part("note", body, ...step), node.negative, guard));
      }
      case "recover":
        return part("recovery", inner(node.body));
      case "margin":
        return part("margin", inner(node.body), node.deeper);
      case "skipThen":
        return part("skipThen", unread(node.skip), inner(node.body), (node.record && this.#readsSkips) || undefined);
      case "longest":
        return part("longest", node.items.map(inner).join(", "));
      case "greedy":
        return part(
          "greedy",
          inner(node.body),
          unread({ kind: "lookahead", body: node.end, negative: false, behind: false, reported: true }),
        );
      case "anyOrder":
        return part(
          "anyOrder",
          ...node.counts.map(
            ({ min, max, list }, i) => `[${inner(node.items[i]!)}, ${min}, ${max ?? "Infinity"}, ${list}]`,
          ),
        );
      case "nest":
        return giving(part("nest", ...childrenOf(node).map(unread)));
      case "note":
        return this.#note(node, used);
      case "depth":
      case "precheck":
      case "enablePrecheck":
        return inner(node.body);
      case "take":
      case "within":
        throw new Error("Only text has a syntax tree.");
      default:
        return unreachable(node);
    }
  }

  /** `runs` are the alternatives that Peggy's messages merge. */
  #choice(items: CoreNode[], used: boolean, runs = items.map((item) => [item])): string {
    const parts = runs.map((run) =>
      run.length > 1 ? part("note", this.#choice(run, used), "mergedStep") : this.#part(run[0]!, used),
    );
    if (parts.length === 1) return parts[0]!;
    const nodes = runs.map((run): CoreNode => (run.length > 1 ? { kind: "choice", items: run } : run[0]!));
    const guards = this.guards.of(...nodes).map(String);
    const shortest = this.#rule.inTree ? this.#scope.shortest.among(nodes) : 0;
    return part("choice", `[${parts.join(", ")}]`, `[${guards.join(", ")}]`, shortest || undefined);
  }

  #loop(node: NodeOf<"repeat", "core">, used: boolean): string {
    const { body, delimiter, min, max } = node;
    const convert = this.#analysis.grammar.dialect.int32Counts
      ? (value: string) => `${value} | 0`
      : (value: string) => `countFrom(${value})`;
    const setUp: string[] = [];
    const [minFrom, maxFrom] = [min, max].map((bound) => {
      if (typeof bound !== "object" || bound === null) return undefined;
      const number = this.values.numberOf({ name: "count" });
      setUp.push(
        this.values.value([bound], ([value]) => convert(value!)),
        part("bind", number),
      );
      return number;
    });
    const bound = new Set(descendants(node).flatMap(bindsOf));
    const isPacked = this.#rule.inTree && !used && max === null && (min === 0 || min === 1);
    const members = {
      min: typeof min === "number" && min > 0 && min,
      max: typeof max === "number" && max,
      minFrom,
      maxFrom,
      delimiter: delimiter && this.#part(delimiter, false),
      guard: this.#guard(body),
      laterGuard: delimiter ? this.#guard(sequence([delimiter, body])) : this.#guard(body),
      isValued: used,
      isPacked,
      inputs:
        isPacked &&
        this.inputsOf(
          node,
          [...variablesRead(node)].filter((each) => !bound.has(each)),
        ),
    };
    return inSequence([...setUp, part("loop", this.#part(body, used), plan(members))]);
  }

  #fold({ seed, step, left }: NodeOf<"fold", "core">, used: boolean): string {
    const isValued = used || variablesRead(step).has(left);
    const operand = this.#rule.levels && this.#summaries?.operandName(this.#rule.name, seed);
    const grouped = (node: CoreNode, name: string | false): string => {
      const items = flattened(node, isValued);
      const first = Math.max(
        items.findIndex((item) => !this.#analysis.of(item).nullable),
        0,
      );
      const rest = this.#part(sequence(items.slice(first)), isValued);
      return inSequence([
        this.#part(sequence(items.slice(0, first)), false),
        name ? part("note", rest, "groupStep", name) : rest,
      ]);
    };
    const [first, later] = [grouped(seed, !!operand && quote(operand)), grouped(step, !!operand && "OPERATOR_GROUP")];
    return part("fold", first, later, this.#guard(step), isValued ? this.values.numberOf(left) : undefined);
  }

  #note(node: NodeOf<"note", "core">, used: boolean): string {
    const { note, body: inner } = node;
    if (note.type === "skipped" && this.#rule.inTree && inner.kind === "repeat") {
      const [round, guard] = [this.#part(inner.body, false), this.#guard(inner.body)];
      const isPeeked = this.#rule === this.guards.peeked || undefined;
      if (isPeeked) this.trivia = `triviaOf(${round}, ${guard})`;
      return part("note", part("skip", round, guard, isPeeked), "skippedStep");
    }
    const body = this.#part(inner, used);
    const { symbols } = this.#scope;
    switch (note.type) {
      case "leaf": {
        const token = part(
          "token",
          symbols.numberOf(
            note.symbol,
            note.symbol.text === note.symbol.type ? "" : body,
            this.#analysis.of(inner).first,
          ),
          body,
          this.#analysis.of(inner).nullable || undefined,
        );
        return this.#scope.shared("token", token);
      }
      case "node": {
        const whole = inSequence([body, part("node", symbols.numberOf(note.symbol))]);
        return note.isWhole ? whole : part("nodeFrame", whole);
      }
      case "comment":
        return part("comment", body);
      case "name":
        return part("note", body, "namedStep", quote(note.text));
      case "label":
      case "explain":
      case "context":
        return part("note", body, `${note.type}Step`, quote(note.text));
      case "keyword":
        return part("note", body, "keywordStep", quote(note.text), note.ignoreCase);
      case "skipped":
      case "hide":
      case "judge":
      case "attempt":
        return part("note", body, `${note.type}Step`);
      case "operand":
        return takesAnchor(inner) ? part("fromOperand", body) : body;
      case "after":
        return this.#analysis.ofRule(note.skip).traits & Act.logs || !takesAnchor(inner)
          ? body
          : part("afterSkip", this.#scope.ruleName(note.skip), body);
      case "token":
      case "rule":
      case "alternative":
      case "completion":
        return body;
      default:
        return unreachable(note);
    }
  }
}

/** Whether the node reports a failure at the anchor that it is given. */
function takesAnchor(node: CoreNode): boolean {
  if (node.kind === "note")
    return (
      ["name", "label", "explain", "context", "keyword", "judge"].includes(node.note.type) ||
      (node.note.type === "after" && takesAnchor(node.body))
    );
  return node.kind === "fail" ? node.message !== null : isOneOf(node, "commit", "predicate", "lookahead");
}

/** The items that are matched in turn. The last gives the value, so others that it holds go into variables. */
function flattened(node: CoreNode, used: boolean): CoreNode[] {
  if (node.kind === "bind") {
    const items = flattened(node.body, true);
    return [...items.slice(0, -1), { ...node, body: items.at(-1) ?? NOTHING }];
  }
  if (node.kind !== "sequence") return [node];
  const { items, keep } = node;
  if (!used || keep === items.length - 1) return items.flatMap((item, i) => flattened(item, used && i === keep));
  if (typeof keep !== "number" && items.every((item) => item.kind === "get")) return [node];
  const kept = new Map(keptIndices(node).map((i): [number, Variable] => [i, { name: "item" }]));
  const values = [...kept.values()].map(get);
  return [
    ...items.flatMap((item, i) => flattened(kept.has(i) ? bind(kept.get(i)!, item) : item, false)),
    typeof keep === "number" ? values[0]! : { kind: "sequence", items: values, keep: values.map((_, i) => i) },
  ];
}
