/** `$treeGrammar`: the grammar as the parts of the machine that builds trees. */
import { analyse, type Analysis } from "../../analysis/facts.js";
import { ShortestMatches } from "../../analysis/shortest.js";
import { Act } from "../../analysis/traits.js";
import type { Entry, Rule } from "../../ir/grammar.js";
import { descendants } from "../../ir/traverse.js";
import type { TreePlan } from "../../lower/tree/index.js";
import type { Output } from "../output.js";
import { lineComment, quote } from "../text.js";
import { Parts, type PartScope } from "./parts.js";
import { Symbols } from "./symbols.js";
import { EMPTY_PART, part, plan } from "./text.js";

/** Scans call each other on the engine's stack. */
const DEEPEST_SCAN = 50;

export function writeTreeGrammar(output: Output, tree: TreePlan): string {
  return new TreeTable(output, tree).write();
}

class TreeTable implements PartScope {
  readonly symbols = new Symbols();
  readonly shortest: ShortestMatches;
  readonly #output: Output;
  readonly #tree: TreePlan;
  readonly #analysis: Analysis<"core">;
  readonly #parts: Parts;
  readonly #names = new Map<string, string>();
  readonly #shared = new Map<string, string>();
  readonly #tokens: string[] = [];
  /** How deep the calls go under each rule that needs no frame of its own. */
  readonly #depths = new Map<string, number>();
  readonly #lines: string[] = [];
  #memos = 0;

  constructor(output: Output, tree: TreePlan) {
    this.#output = output;
    this.#tree = tree;
    this.#analysis = analyse(tree.grammar);
    this.shortest = new ShortestMatches(this.#analysis);
    this.#parts = new Parts(output, this.#analysis, this);
  }

  ruleName(name: string): string {
    if (!this.#names.has(name)) this.#names.set(name, this.#output.pool.fresh("tree$", name.replace(/\[.*/, "")));
    return this.#names.get(name)!;
  }

  shared(hint: string, text: string): string {
    if (!this.#shared.has(text)) {
      const name = this.#output.pool.fresh(`$${hint}`);
      this.#shared.set(text, name);
      this.#lines.push(`const ${name} = ${text};`);
      if (hint === "token") this.#tokens.push(name);
    }
    return this.#shared.get(text)!;
  }

  write(): string {
    const output = this.#output;
    const { grammar, effects, reparsesWhole } = this.#tree;
    // A token is declared before the rule that holds it, and names only rules in tokens. So those come first.
    const rules = this.#analysis.calls.bottomUp();
    for (const rule of [...rules.filter(({ inTree }) => !inTree), ...rules.filter(({ inTree }) => inTree)])
      this.#declare(rule);
    const starts = grammar.entries.map((entry) => this.#start(entry));
    const state =
      output.hasState && rules.some(({ body }) => this.#analysis.has(body, Act.readsState)) && output.builtin("state");
    const members = [
      `symbols: [\n${this.symbols
        .write()
        .map((symbol) => `      ${symbol},\n`)
        .join("")}    ]`,
      `starts: new Map([${starts.join(", ")}])`,
      `tokens: [${this.#tokens.join(", ")}]`,
      ...(this.#parts.trivia ? [`trivia: ${this.#parts.trivia}`] : []),
      `reuses: ${!reparsesWhole}`,
      `hasEffects: ${effects !== undefined}`,
      ...(output.settings.maxDepth === null ? [] : ["limitsDepth: true"]),
      ...(state ? [`readState: () => ${state}`, `writeState: ($next) => void (${state} = $next)`] : []),
    ];
    return [
      "// The grammar with only the code that steers. The runtime runs it to build syntax trees.",
      `function $treeGrammar()${output.typed("TreeGrammar")} {`,
      ...this.#lines.map((line) => `  ${line}`),
      "  return {",
      ...members.map((member) => `    ${member},`),
      "  };",
      "}",
    ].join("\n");
  }

  #start({ name, whole, skip }: Entry): string {
    const symbol = this.symbols.numberOf({ kind: "rule", type: name });
    return `[${quote(name)}, { symbol: ${symbol}, whole: ${part("whole", this.ruleName(whole), skip ? this.ruleName(skip) : EMPTY_PART)} }]`;
  }

  #declare(rule: Rule<"core">): void {
    const { name, origin, inTree, params, levels, memo } = rule;
    const { calls } = this.#analysis;
    const depth = calls.callees(name).reduce((most, callee) => Math.max(most, this.#depths.get(callee) ?? 0), 0) + 1;
    // Its body is made at once, and so may name only what stands before it.
    const namesLater =
      calls.isRecursive(name) ||
      descendants(rule.body).some((node) => node.kind === "note" && node.note.type === "after");
    const isPlain = !inTree && !namesLater && params.length === 0 && !levels && !memo && depth <= DEEPEST_SCAN;
    if (isPlain) this.#depths.set(name, depth);
    const isDirect = isPlain || (inTree && origin === "skip");
    const body = this.#parts.bodyOf(rule);
    const text = !isDirect ? part("rule", this.#plan(rule), `() => ${body}`) : isPlain ? `plainRule(${body})` : body;
    this.#lines.push(
      lineComment(name),
      `const ${this.ruleName(name)}${this.#output.typed(isDirect ? "Part" : "TreeRule")} = ${text};`,
    );
  }

  #plan(rule: Rule<"core">): string {
    const { name, baseName, body, params, levels, memo, growth, inTree, valued } = rule;
    const { dialect } = this.#analysis.grammar;
    const mayChange =
      valued &&
      dialect.assumesEffects &&
      [...this.#tree.grammar.rules.values()].some((each) => this.#analysis.has(each.body, Act.mutates));
    const isMemoized = memo && !mayChange && (memo.mode !== "explainer" || !this.#analysis.has(body, Act.effects));
    return plan({
      symbol:
        this.shortest.isSupplied(rule) &&
        this.symbols.numberOf({ kind: "rule", type: baseName }, "", this.#analysis.ofRule(name).first),
      isLeftOut: inTree && this.shortest.isLeftOut(name),
      params: params.length > 0 && `[${params.map(this.#parts.values.numberOf).join(", ")}]`,
      hasLevels: levels !== undefined,
      inputs: this.#parts.inputsOf(body, params, levels !== undefined),
      isPacked: inTree,
      isValued: valued,
      memo: (isMemoized || growth) && this.#memos++,
      growth: growth && `[${growth.id}, ${growth.cycle}]`,
    });
  }
}
