import type { Skeleton } from "../assembly/fragments.js";
import { CodeSections } from "../grammar-code/sections.js";
import { typeChecks } from "../grammar-code/type-checks.js";
import { identifiersIn, identifiersInRules } from "../identifiers.js";
import type { Language } from "../module-scope.js";
import { Hygiene } from "../names.js";
import { Output } from "../output.js";
import { ruleFunction } from "../parser/rule-function.js";
import { isTyped, type Program } from "../program.js";
import { isRuntimeName, RUNTIMES } from "../runtime-source.js";
import { quote } from "../text.js";
import { writeTreeGrammar } from "../tree/table.js";
import { writeEngine, writeNodeKinds } from "./engine.js";
import { baseExports, exportList, header, runtimeImport } from "./frame.js";
import { Interface } from "./interface.js";
import { stateOf, writeBuiltins, writeMachine, writeParseKeeper } from "./machine.js";

/** Runtime names that the grammar's code may use as they are. */
const SHARED_WITH_GRAMMAR = ["ParseError", "ErrorNode", "SourceLocation"];

/** Names inside Peggy's own output that grammars are known to use, and the exports that they stand for. */
const PEGGY_ALIASES = { peg$parse: "parse", peg$SyntaxError: "SyntaxError" };

/** The text of a module, in parts. Each asks for what it needs of the others, which decides the order of writing. */
interface Parts {
  api: Interface;
  /** The exports, with their types. */
  offered: string[];
  grammarCode: string[];
  /** The builtins and the types that the grammar's code relies on. */
  support: string[];
  /** The rules and their variables. In a JavaScript module, this part and `engine` hold no types. */
  parser: string[];
  /** Initializers that need the runtime's classes. */
  engine: string[];
  /** The identifiers in all the above, apart from those in the grammar's own code. */
  used: Set<string>;
}

/** In either language, the exports and the grammar's code are TypeScript: `javascript/` takes their types out. */
export function generateModule(program: Program, language: Language = "ts"): Skeleton {
  const output = new Output(program, language);
  const { userNames, fragments, settings } = output;
  const { api, offered, grammarCode, support, parser, engine, used } = writeParts(output, program);

  const runtime = RUNTIMES[language];
  const fromRuntime = [...used].filter((name) => runtime.has(name)).sort();
  const inlined = settings.runtimeSpecifier === null ? runtime.closureOf(fromRuntime) : new Set<string>();
  const own = [...inlined, ...[...used].filter((name) => isRuntimeName(name) || name.startsWith("$"))];
  const foreign = new Set([...userNames.mentioned].filter((name) => !SHARED_WITH_GRAMMAR.includes(name)));
  const declared = new Set([...userNames.declared, ...(output.types?.names.given ?? [])]);
  const hygiene = new Hygiene(new Set(own), declared, foreign, output.pool);
  const nameOf = (name: string): string => hygiene.nameOf(name);

  const joined = (parts: string[]): string => parts.filter(Boolean).join("\n\n");
  const titled = (title: string, text: string): string => text && `// ---- ${title}\n\n${text}`;
  const renamed = (parts: string[]): string => hygiene.apply(joined(parts));
  const verbatim = (text: string, uses?: string[]): string =>
    text && `${fragments.add({ text, form: "statements", ...(uses && { javaScript: { uses } }) })};`;

  const imports = [
    ...Object.entries(settings.dependencies).flatMap(([name, from]) => [
      output.code.needsBareImport(program.units[0]!, [name]) ? verbatim(`import ${quote(from)};`) : "",
      verbatim(`import ${name} from ${quote(from)};`),
    ]),
    settings.runtimeSpecifier === null ? "" : runtimeImport(fromRuntime, settings.runtimeSpecifier, nameOf),
  ];
  const runtimeText = titled("The runtime", hygiene.apply(runtime.textOf(inlined)));
  const machinery =
    language === "ts"
      ? joined([renamed(parser), verbatim(runtimeText), renamed(engine)])
      : verbatim(joined([renamed(parser), runtimeText, renamed(engine)]), fromRuntime.map(nameOf));
  const code = titled("The grammar's code", renamed(grammarCode));
  const generated = titled("The parser", joined([renamed(support), machinery]));
  const parts = [
    [header(program), ...(isTyped(program) ? [] : ["// @ts-nocheck"]), "/* eslint-disable */"].join("\n"),
    imports.filter(Boolean).join("\n"),
    renamed(offered),
    ...(needsParserAtOnce(program, api) ? [generated, code] : [code, generated]),
    exportList(api.listedExports, nameOf),
    verbatim(baseExports(output)),
  ];
  return { text: `${joined(parts)}\n`, fragments: fragments.list };
}

function writeParts(output: Output, program: Program): Parts {
  const { userNames, types } = output;
  const code = new CodeSections(output, output.code, output.reading, types);
  const api = new Interface(output, program);

  const offered = api.write();
  const engine = [writeEngine(output, program.optimized), writeNodeKinds(output, program), peggyAliases(output, api)];
  const rules = [...program.optimized.rules.values()].map((rule) =>
    ruleFunction(output, rule, program.plain.rules.get(rule.name)),
  );
  const treeGrammar = output.settings.extras.includes("tree") ? writeTreeGrammar(output, program.tree()) : "";
  const table = output.table.write();
  const state = stateOf(output, program.units);
  const checks = types ? typeChecks(output, output.code, types) : [];
  const asked = program.types?.asked?.map((type, index) => `${index}: ${types!.write(type)};`);
  if (asked) checks.push(`declare interface $Asked { ${asked.join(" ")} }`);
  const functions = code.writeFunctions(program.types?.values.codes ?? []);
  const aliases = types?.declarations() ?? [];
  const sections = code.writeSections(functions);
  // Module code may make a closure while it loads.
  const grammarCode = [writeParseKeeper(output), ...sections];
  const support = [...writeBuiltins(output), [state?.declaration ?? [], aliases, checks].flat().join("\n")];
  const constants = [...output.constants].map(([initializer, name]) => `const ${name} = ${initializer};`).join("\n");

  const used = identifiersIn([...offered, ...grammarCode, ...support, constants, ...engine].join("\n"));
  for (const text of [...rules, table, treeGrammar]) for (const name of identifiersInRules(text)) used.add(name);
  const [variables, execute] = writeMachine(output, used, state?.initial, code.setUpCalls);
  for (const name of identifiersIn(variables + execute)) used.add(name);
  for (const name of SHARED_WITH_GRAMMAR)
    if (userNames.mentioned.has(name) && !userNames.declared.has(name) && !types?.names.given.has(name)) used.add(name);

  return {
    api,
    offered,
    grammarCode,
    support,
    parser: [variables, constants, ...rules, execute, table, treeGrammar],
    engine,
    used,
  };
}

function peggyAliases({ userNames }: Output, api: Interface): string {
  return Object.entries(PEGGY_ALIASES)
    .filter(([alias]) => userNames.mentioned.has(alias) && !userNames.declared.has(alias))
    .map(([alias, name]) => `const ${alias} = ${api.localOf(name)};`)
    .join("\n");
}

/** Module code that parses something, or extends `ParseError`, must run after the parser is initialized. */
function needsParserAtOnce({ units }: Program, api: Interface): boolean {
  const names = [...api.locals, ...SHARED_WITH_GRAMMAR, ...Object.keys(PEGGY_ALIASES), "eval"];
  return units.some(({ code }) => names.some((name) => code.moduleCode.namesUsedAtOnce.has(name)));
}
