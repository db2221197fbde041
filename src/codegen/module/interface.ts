/** What a generated module offers to its users. */
import { hasRequiredMember } from "../../code/snippets.js";
import type { Extra } from "../../ir/options.js";
import { placeIn } from "../../ir/source.js";
import { propertyKey } from "../names.js";
import type { Output } from "../output.js";
import type { Program } from "../program.js";
import { quote } from "../text.js";
import { syntaxTypesOf } from "../tree/symbols.js";
import { offeredFunctions, type OfferedFunction } from "./functions.js";

export interface Export {
  local: string;
  name: string;
  isType: boolean;
}

const TYPES = ["Rules", "Nodes", "Node", "ParseOptions", "Visitor", "SyntaxTree", "SyntaxNode"];

/** The types that come with an extra. */
const EXTRA_TYPES: Record<string, Extra> = { Visitor: "walk", SyntaxTree: "tree", SyntaxNode: "tree" };

/** What an export of the parser is called if the grammar's code exports its name. */
export function prefixed(name: string): string {
  return `Grammar${name[0]!.toUpperCase()}${name.slice(1)}`;
}

export class Interface {
  readonly #output: Output;
  readonly #program: Program;
  /** By the name that each has unless the grammar's code takes it. */
  readonly #exports = new Map<string, Export>();
  readonly #functions: OfferedFunction[];
  /** With several start rules: the same functions, for a call that surely names one. */
  readonly #withStartRule: OfferedFunction[];
  readonly #walks: boolean;

  constructor(output: Output, program: Program) {
    this.#output = output;
    this.#program = program;
    const { entries } = program.optimized;
    const error = output.reading.errors.class;
    for (const name of ["ParseError", "SyntaxError"]) this.#exports.set(name, { local: error, name, isType: false });
    if (output.settings.exportsEngine) this.#exports.set("engine", { local: "$engine", name: "engine", isType: false });
    this.#walks = output.settings.extras.includes("walk");
    for (const name of ["StartRules", ...TYPES])
      if (!EXTRA_TYPES[name] || output.settings.extras.includes(EXTRA_TYPES[name])) this.#offer(name);

    const isSingle = entries.length === 1;
    const needsOptions = program.units.some(({ syntax }) => syntax.options && hasRequiredMember(syntax.options.text));
    const [rules, options, first] = [this.localOf("Rules"), this.localOf("ParseOptions"), quote(entries[0]!.name)];
    const walked = { node: this.#walkedNode(), visitor: this.#walks ? this.localOf("Visitor") : "" };
    const offered = (start: string, param: string): OfferedFunction[] =>
      offeredFunctions(output.settings.extras, output.reading, {
        value: `${rules}[${start}]`,
        options: `options${param}`,
        error,
        tree: this.#exports.get("SyntaxTree")?.local ?? "",
        ...walked,
      });
    const optional = `${needsOptions ? "" : "?"}: ${options}`;
    this.#functions = isSingle ? offered(first, optional) : offered(`Start | ${first}`, `${optional}<Start>`);
    this.#withStartRule = isSingle ? [] : offered("Start", `: ${options}<Start> & { startRule: Start }`);
    for (const { name } of this.#functions) this.#offer(name);
  }

  get locals(): string[] {
    return [...this.#exports.values()].map(({ local }) => local);
  }

  /** Those that are not exported where they are declared. */
  get listedExports(): Export[] {
    return [...this.#exports].flatMap(([name, each]) => (this.#keyword(name) ? [] : each));
  }

  localOf(name: string): string {
    return this.#exports.get(name)!.local;
  }

  write(): string[] {
    const noteReceiver = this.#output.code.needsReceiver ? "  $receiver = this;\n" : "";
    return [
      ...this.#functions.map((each, index) => {
        const overloads =
          this.#withStartRule.length > 0 && !each.takesValue
            ? `${this.#overloads(index, "")}\n`
            : `/** ${each.doc} */\n`;
        return `${overloads}${this.#signature(each, "")} {\n${noteReceiver}  return ${each.body};\n}`;
      }),
      `${this.#startRules("")} = ${this.#startNames()};`,
      ...this.#types(),
    ];
  }

  /** For a `.d.ts` file. */
  writeDeclarations(): string[] {
    return [
      ...this.#functions.map((_, index) => this.#overloads(index, "declare ")),
      `${this.#startRules("declare ")};`,
      ...this.#types(),
    ];
  }

  /** The grammar's code can use an export by its name, unless its module code declares that name itself. */
  #offer(name: string): void {
    const { userNames, baseNames, pool } = this.#output;
    const isExportedThere = this.#program.units[0]!.code.moduleCode.exported.has(name) || baseNames.exports.has(name);
    this.#exports.set(name, {
      local: userNames.declared.has(name) ? pool.fresh("fex$", name) : name,
      name: isExportedThere ? prefixed(name) : name,
      isType: TYPES.includes(name),
    });
  }

  /** Nodes that actions build have no type of their own. */
  #walkedNode(): string {
    const { types } = this.#program;
    return !types ? "any" : types.values.nodes.size > 0 ? this.localOf("Node") : "{ [field: string]: unknown }";
  }

  #visitorType(): string {
    const node = this.#walkedNode();
    const byName = node === this.localOf("Node") ? this.localOf("Nodes") : `{ [name: string]: ${node} }`;
    return `/** What \`walk\` calls. */\n${this.#declare("type", "Visitor")} = NodeVisitor<${byName}, ${node}>;`;
  }

  #treeTypes(): string[] {
    const { tree, optimized } = this.#program;
    if (!this.#exports.has("SyntaxTree")) return [];
    return [
      `declare type $SyntaxTypes = ${syntaxTypesOf(tree().grammar)};`,
      `/** What \`parseTree\` gives. */\n${this.#declare("type", "SyntaxTree")} = EditableTree<$SyntaxTypes, ${optimized.dialect.errors.class}>;`,
      `/** A node or a leaf of such a tree. */\n${this.#declare("type", "SyntaxNode")} = TreeNode<$SyntaxTypes>;`,
    ];
  }

  /** The runtime declares the error class, so that is always exported from the list. */
  #keyword(name: string): "export " | "" {
    const { local, name: outer } = this.#exports.get(name)!;
    return local === outer && local !== this.localOf("ParseError") ? "export " : "";
  }

  /** The start of an export's declaration. */
  #declare(kind: string, name: string): string {
    return `${this.#keyword(name)}${kind} ${this.localOf(name)}`;
  }

  #overloads(index: number, modifier: string): string {
    const plain = this.#functions[index]!;
    return [(!plain.takesValue && this.#withStartRule[index]) || [], plain]
      .flat()
      .map((each) => `/** ${each.doc} */\n${this.#signature(each, modifier)};`)
      .join("\n");
  }

  #signature({ name, params, result, takesValue }: OfferedFunction, modifier: string): string {
    const { entries } = this.#program.optimized;
    const generic =
      entries.length === 1 || takesValue ? "" : `<Start extends ${this.#startRule()} = ${quote(entries[0]!.name)}>`;
    return `${this.#declare(`${modifier}function`, name)}${generic}(${params}): ${result}`;
  }

  /** It has no alias, whose name an editor would show. */
  #startRule(): string {
    return `(typeof ${this.localOf("StartRules")})[number]`;
  }

  #startNames(): string {
    return `[${this.#program.optimized.entries.map(({ name }) => quote(name)).join(", ")}]`;
  }

  #startRules(modifier: string): string {
    const doc = "/** What the `startRule` option may name. The first is the default. */";
    return `${doc}\n${this.#declare(`${modifier}const`, "StartRules")}: readonly ${this.#startNames()}`;
  }

  #types(): string[] {
    const { types, code, settings } = this.#output;
    const own = this.#program.units.flatMap(({ file, syntax }) =>
      syntax.options ? [code.writtenType(placeIn(file, syntax.options), true)] : [],
    );
    const common = [
      "startRule?: Start | undefined",
      "grammarSource?: unknown",
      ...(settings.extras.includes("trace")
        ? ["tracer?: ((event: TraceEvent) => void) | PeggyTracer | undefined"]
        : []),
    ];
    const options = `{ ${common.join("; ")} } & ${own.join(" & ") || "{ [name: string]: unknown }"}`;
    const members = (list: [string, string][]): string =>
      list.map(([name, type]) => `  ${name === "__proto__" ? name : propertyKey(name)}: ${type};\n`).join("");
    // The code of a Peggy file is untyped, and its callers are used to `any`.
    const ruleTypes = [...this.#program.named].map(([name, rule]): [string, string] => [
      name,
      types?.ofRule(rule) ?? "any",
    ]);
    const nodes = this.localOf("Nodes");
    return [
      `/** The value of each rule. */\n${this.#declare("interface", "Rules")} {\n${members(ruleTypes)}}`,
      `/** Each kind of node, by its \`type\`. */\n${this.#declare("interface", "Nodes")} {\n${members(types?.nodeTypes() ?? [])}}`,
      `${this.#declare("type", "Node")} = ${nodes}[keyof ${nodes}];`,
      `${this.#declare("type", "ParseOptions")}<Start extends ${this.#startRule()} = ${this.#startRule()}> = ${options};`,
      ...(this.#walks ? [this.#visitorType()] : []),
      ...this.#treeTypes(),
      ...this.#output.reading.aliases(),
      // Through the tuple, the type keeps its own name in messages.
      `declare type $Options = [${this.localOf("ParseOptions")}][0];`,
    ];
  }
}
