/** The parser's module-level variables, the builtins over them, and the one function that sets and restores them. */
import { BUILTINS, isVariableBuiltin, type Builtin } from "../../ir/code.js";
import { decodingOfMatch } from "../../ir/input.js";
import type { Unit } from "../../resolve/unit.js";
import type { Register } from "../module-scope.js";
import type { Output } from "../output.js";

/** Registers that are declared if any code names them. An empty `initial` is set later. */
function sharedRegisters(output: Output): Register[] {
  return [
    { name: output.builtin("peg$savedPos"), type: "number", initial: "at" },
    { name: output.builtin("peg$currPos"), type: "number", initial: "at" },
    { name: "$base", type: "number", initial: "run.index ? run.index.origin.offset : 0" },
    { name: "$room", type: "number", initial: "1e6" },
    { name: "$view", type: "DataView | undefined", initial: "undefined" },
    { name: "$indent", type: "string", initial: '""' },
    { name: "$skips", type: "Map<number, number>", initial: "new Map()" },
    { name: "$seeds", type: `Seed<${output.hasState ? "$State" : "never"}> | undefined`, initial: "undefined" },
    { name: "$mutations", type: "Mutations", initial: "newMutations()" },
  ];
}

export function writeBuiltins(output: Output): string[] {
  const name = (builtin: Builtin): string => output.builtin(builtin);
  const [from, to, state] = [name("peg$savedPos"), name("peg$currPos"), name("state")];
  const base = output.streams ? "$base + " : "";
  const local = (offset: string): string => (output.streams ? `${offset} - $base` : offset);
  const { reading } = output;
  const { input } = output.analysis.grammar;
  const text = reading.between(
    () => reading.units,
    () => from,
    to,
    decodingOfMatch(input.kind),
  ).code;
  const found = reading.isString ? text : `$run.input.slice(${from}, ${to})`;
  const here = `locateIn($run, ${from}, ${to})`;
  const location = !output.analysis.grammar.dialect.locationTakesOffsets
    ? `(): SourceLocation { return ${here}; }`
    : `(start = ${base}${from}, end = ${base}${to}): SourceLocation { return locateIn($run, ${local("start")}, ${local("end")}); }`;
  const definitions: Partial<Record<Builtin, string>> = {
    text: `(): ${reading.types.match} { return ${text}; }`,
    offset: `(): number { return ${base}${from}; }`,
    range: `(): { source: unknown; start: number; end: number } { return { source: $run.options.grammarSource, start: ${base}${from}, end: ${base}${to} }; }`,
    location,
    error: `(message: string, at: SourceLocation = ${here}, data?: unknown): never { throw raiseError($run, ${to}, message, at, data); }`,
    expected: `(description: string, at: SourceLocation = ${here}): never { throw raiseExpected($run, ${to}, description, ${found}, at); }`,
    setState: `(changes: Partial<$State>): void { ${state} = { ...${state}, ...changes }; }`,
    peg$computeLocation: "(start: number, end: number): SourceLocation { return locateIn($run, start, end); }",
    peg$computePosDetails:
      "(at: number): { line: number; column: number } { const { line, column } = locateIn($run, at, at).start; return { line, column }; }",
  };
  return Object.entries(definitions).flatMap(([builtin, definition]) =>
    output.code.builtins.has(builtin as Builtin) ? [`function ${name(builtin as Builtin)}${definition}`] : [],
  );
}

/** What gives closures the variables of their own parse, if any needs them. */
export function writeParseKeeper(output: Output): string {
  if (!output.parseKeeper) return "";
  const builtins = BUILTINS.filter(
    (name) => isVariableBuiltin(name) && (output.code.builtins.has(name) || (name !== "options" && name !== "state")),
  );
  const variables = [
    ...builtins.map((name) => [name, output.builtin(name)]),
    ["run", "$run"],
    ...(output.streams ? [["base", "$base"]] : []),
  ];
  return [
    `const ${output.parseKeeper.keeper} = parseKeeper({`,
    ...variables.map(([key, name]) => `  get ${key}() { return ${name}; }, set ${key}(value) { ${name} = value; },`),
    "});",
  ].join("\n");
}

/** The type of the state, and the expression that starts it. All files share one state. */
export function stateOf(output: Output, units: Unit[]): { declaration: string; initial: string } | undefined {
  const makers = units.flatMap(({ file, syntax }) =>
    syntax.state ? [output.code.initialState(file, syntax.state)] : [],
  );
  if (makers.length === 0) return undefined;
  return {
    declaration: `type $State = ${makers.map((maker) => `ReturnType<typeof ${maker}>`).join(" & ")};`,
    initial:
      makers.length === 1
        ? `${makers[0]}()`
        : `{ ${makers
            .map((maker) => `...${maker}()`)
            .reverse()
            .join(", ")} }`,
  };
}

/** `used` holds the identifiers of all the rest of the generated code. */
export function writeMachine(
  output: Output,
  used: ReadonlySet<string>,
  initialState: string | undefined,
  setUpCalls: readonly string[],
): [variables: string, execute: string] {
  const { reading, code } = output;
  const runType = `Run<${reading.types.opened}>`;
  const isNamed = (name: string): boolean =>
    used.has(name) || (name.startsWith("peg$") && output.userNames.mentioned.has(name));
  const registers: Register[] = [
    { name: "$run", type: runType, initial: "run" },
    ...reading.registers,
    { name: "$value", type: "unknown", initial: "" },
    ...(code.builtins.has("options")
      ? [{ name: output.builtin("options"), type: "$Options", initial: "Object(run.options)" }]
      : []),
    ...sharedRegisters(output).filter(({ name }) => isNamed(name)),
    ...output.registers.values(),
    ...(initialState ? [{ name: output.builtin("state"), type: "Readonly<$State>", initial: initialState }] : []),
  ];
  const variables = [
    "// Each run of the parser sets these afresh. With `var`, no read has to check that they are initialized.",
    ...registers.map(({ name, type }) => `var ${name}${output.typed(type)};`),
    ...(code.needsReceiver ? [`var $receiver${output.typed("unknown")};`] : []),
  ];
  const keeper = output.parseKeeper?.keeper;
  const execute = [
    "// Restoring the variables lets an action call the parser, and leaves nothing of the input behind.",
    `function $execute(run${output.typed(runType)}, matcher${output.typed("Matcher")}, at${output.typed("number")})${output.typed("number")} {`,
    ...registers.map(({ name }, index) => `  const outer${index} = ${name};`),
    ...(keeper ? [`  const endParse = ${keeper}.begin();`] : []),
    "  try {",
    ...registers.flatMap(({ name, initial }) => (initial ? [`    ${name} = ${initial};`] : [])),
    ...setUpCalls.map((call) => `    ${call}`),
    "    const end = matcher(at);",
    "    run.value = $value;",
    "    return end;",
    "  } finally {",
    ...(keeper ? ["    endParse();"] : []),
    ...registers.map(({ name }, index) => `    ${name} = outer${index};`),
    ...(used.has("matchPattern") ? ["    forgetLastMatch();"] : []),
    "  }",
    "}",
  ];
  return [variables.join("\n"), execute.join("\n")];
}
