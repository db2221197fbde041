/** What a generated module offers to its users. */
import { hasRequiredMember } from "../../code/snippets.js";
import { regexRanges } from "../../ir/char-set.js";
import type { Entry } from "../../ir/grammar.js";
import { CODE_UNITS, intersection } from "../../ir/ranges.js";
import { placeIn } from "../../ir/source.js";
import { propertyKey } from "../names.js";
import type { Output } from "../output.js";
import type { Program } from "../program.js";
import { quote } from "../text.js";

export interface Export {
  local: string;
  name: string;
  isType?: true;
}

export class Interface {
  readonly exports: Export[] = [];
  readonly #output: Output;
  readonly #program: Program;
  readonly #fault: string;

  constructor(output: Output, program: Program) {
    this.#output = output;
    this.#program = program;
    this.#fault = program.optimized.dialect.errors.class;
    for (const name of ["ParseError", "SyntaxError"]) this.exports.push({ local: this.#fault, name });
  }

  write(): string[] {
    const { entries } = this.#program.optimized;
    const startRules = this.#offer("StartRules");
    const { types, rules, options } = this.#types(startRules);
    const isSingle = entries.length === 1;
    const generic = isSingle ? "" : `<Start extends $StartRule = ${quote(entries[0]!.name)}>`;
    const value = `${rules}[${isSingle ? quote(entries[0]!.name) : "Start"}]`;
    const optionsParam = (more = ""): string =>
      `options${this.#needsOptions() ? "" : "?"}: ${options}${isSingle ? "" : "<Start>"}${more}`;
    const fault = this.#fault;
    const noteReceiver = this.#output.code.needsReceiver ? "  $receiver = this;\n" : "";
    const offered = (doc: string, name: string, params: string, result: string, body: string): string =>
      `/** ${doc} */\nfunction ${this.#offer(name)}${generic}(${params}): ${result} {\n${noteReceiver}  return ${body};\n}`;

    const input = `input: string, ${optionsParam()}`;
    const tryParse = `tryParseWith<${value}, ${fault}>($engine, input, options)`;
    const functions = [
      offered(
        "Returns the value of the whole input, or throws a `ParseError`.",
        "parse",
        input,
        value,
        `valueOrThrow(${tryParse})`,
      ),
      offered("As `parse`, but returns the errors.", "tryParse", input, `ParseOutcome<${value}, ${fault}>`, tryParse),
    ];
    const { extras } = this.#output.settings;
    if (extras.includes("search")) {
      const replacer = `replacer: (value: ${value}, span: { start: number; end: number }) => string`;
      functions.push(
        offered("Whether `parse` would succeed.", "accepts", input, "boolean", "acceptsWith($engine, input, options)"),
        offered(
          "The match that starts at `at`; it need not reach the end.",
          "match",
          `input: string, ${optionsParam(" & { at?: number }")}`,
          `SearchMatch<${value}> | null`,
          "matchWith($engine, input, options, options?.at)",
        ),
        offered(
          "Every match that is not empty, from left to right.",
          "matches",
          input,
          `Generator<SearchMatch<${value}>, void>`,
          "matchesWith($engine, input, options)",
        ),
        offered(
          "The input with every match replaced.",
          "replace",
          `input: string, ${replacer}, ${optionsParam()}`,
          "string",
          "replaceWith($engine, input, replacer, options)",
        ),
      );
    }
    if (extras.includes("complete")) {
      const params = `textBeforeCursor: string, ${optionsParam(" & { limit?: number }")}`;
      functions.push(
        offered(
          "What could be typed at the cursor, best first.",
          "complete",
          params,
          "Completion[]",
          "completeWith($engine, textBeforeCursor, options, options?.limit)",
        ),
      );
    }
    if (extras.includes("stream")) {
      const params = `chunks: ChunkSource, ${optionsParam()}`;
      functions.push(
        offered(
          "One value for each match of the start rule in a stream of text or UTF-8.",
          "parseEach",
          params,
          `AsyncGenerator<${value}, void>`,
          "parseEachWith($engine, chunks, options)",
        ),
      );
    }
    const names = entries.map(({ name }) => quote(name)).join(", ");
    return [this.#engine(), `const ${startRules}: readonly [${names}] = [${names}];`, ...types, ...functions];
  }

  /** The grammar's code can use an export by its name, unless its module code declares that name itself. */
  #offer(name: string, isType = false): string {
    const { userNames, pool } = this.#output;
    const local = userNames.declared.has(name) ? pool.fresh("fex$", name) : name;
    const isExportedThere = this.#program.units[0]!.code.moduleCode.exported.has(name);
    this.exports.push({
      local,
      name: isExportedThere ? `Grammar${name[0]!.toUpperCase()}${name.slice(1)}` : name,
      ...(isType && { isType }),
    });
    return local;
  }

  #needsOptions(): boolean {
    return this.#program.units.some(({ syntax }) => syntax.options && hasRequiredMember(syntax.options.text));
  }

  #types(startRules: string): { types: string[]; rules: string; options: string } {
    const { types, code, settings } = this.#output;
    const [rules, nodes, node, options] = ["Rules", "Nodes", "Node", "ParseOptions"].map((name) =>
      this.#offer(name, true),
    ) as [string, string, string, string];
    const own = this.#program.units.flatMap(({ file, syntax }) =>
      syntax.options ? [code.writtenType(placeIn(file, syntax.options), true)] : [],
    );
    const tracer = settings.extras.includes("trace") ? " tracer?: ((event: TraceEvent) => void) | undefined;" : "";
    const members = (list: [string, string][]): string =>
      list.map(([name, type]) => `  ${name === "__proto__" ? name : propertyKey(name)}: ${type};\n`).join("");
    // The code of a Peggy file is untyped, and its callers are used to `any`.
    const ruleTypes = [...this.#program.named].map(([name, rule]): [string, string] => [
      name,
      types?.ofRule(rule) ?? "any",
    ]);
    return {
      rules,
      options,
      types: [
        `type $StartRule = (typeof ${startRules})[number];`,
        `/** The value of each rule. */\ninterface ${rules} {\n${members(ruleTypes)}}`,
        `/** Each kind of node, by its \`type\`. */\ninterface ${nodes} {\n${members(types?.nodeTypes() ?? [])}}`,
        `type ${node} = ${nodes}[keyof ${nodes}];`,
        `type ${options}<Start extends $StartRule = $StartRule> = { startRule?: Start | undefined; grammarSource?: unknown;${tracer} } & ${own.join(" & ") || "{ [name: string]: unknown }"};`,
        `declare type $Options = ${options};`,
      ],
    };
  }

  #engine(): string {
    const { entries, dialect } = this.#program.optimized;
    const members = [
      `starts: [${entries.map((entry) => this.#startPoint(entry)).join(", ")}]`,
      "execute: $execute",
      "table: $table",
      `Fault: ${this.#fault}`,
      `describe: ${dialect.errors.describe}`,
      ...(dialect.onlyLineFeeds ? ["onlyLineFeeds: true"] : []),
      ...(this.#output.mayReplaceInput ? ["replacesInput: true"] : []),
      ...(this.#output.settings.extras.includes("trace") ? ["trace: traceRun"] : []),
    ];
    return `const $engine: Engine<${this.#fault}> = {\n${members.map((member) => `  ${member},\n`).join("")}};`;
  }

  #startPoint({ name, whole, prefix, skip, rest, dryRun }: Entry): string {
    const output = this.#output;
    const { table, analysis, settings } = output;
    const route = (rule: string): string => `{ matcher: ${output.functionOf(rule)}, step: ${table.ruleStep(rule)} }`;
    const members = [`name: ${quote(name)}`, `whole: ${route(whole)}`];
    if (prefix) members.push(`prefix: ${route(prefix)}`);
    if (prefix && settings.extras.includes("search")) {
      members.push(`seek: /[${regexRanges(intersection(analysis.ofRule(prefix).first, CODE_UNITS), false)}]/g`);
    }
    for (const [key, rule] of Object.entries({ skip, rest, dryRun }))
      if (rule) members.push(`${key}: ${output.functionOf(rule)}`);
    if (settings.extras.includes("complete") && table.replays(whole)) members.push("replays: true");
    return `{ ${members.join(", ")} }`;
  }
}
