/**
 * Places the grammar's own code. An action is a function at the top level, where V8 optimizes it best, unless it needs
 * the per-parse block: then it is made inside that, for each parse. An imported file gets a scope of its own if its
 * names would otherwise meet another file's.
 */
import { BUILTINS, type Builtin } from "../../ir/code.js";
import type { Code } from "../../ir/nodes.js";
import { placeIn, textAt, type Place, type SourceFile } from "../../ir/source.js";
import { isLibrary } from "../../resolve/library.js";
import type { Unit } from "../../resolve/unit.js";
import type { Snippet } from "../../syntax/tree.js";
import type { Output } from "../output.js";
import { quote } from "../text.js";
import { MergedImports } from "./user-imports.js";
import { codeFunction, copyOf } from "./user-text.js";

/** One file's share of the module. */
interface Section {
  unit: Unit;
  imports: string[];
  aliases: string[];
  isScoped: boolean;
  /** The function that runs its per-parse block, and the register for the actions that this returns. */
  setUp: string;
  closures: string;
  /** Further declarations that must see the file's module code: each name, and its initializer. */
  extras: [name: string, initializer: string][];
}

export class UserCode {
  /** Statements that start a parse. */
  readonly setUpCalls: string[] = [];
  /** The builtins that any code that was written out names. */
  readonly builtins = new Set<Builtin>();
  /** Peggy runs the per-parse block as part of `parse`, so its `this` is the object that `parse` was called on. */
  readonly needsReceiver: boolean;
  readonly #output: Output;
  readonly #sections = new Map<SourceFile, Section>();
  readonly #names = new Map<Code, string>();
  readonly #called = new Set<Code>();

  constructor(output: Output, units: Unit[]) {
    this.#output = output;
    this.needsReceiver = units.some(seesReceiver);
    const merged = new MergedImports(output, units[0]!);
    for (const unit of units) {
      const isRoot = unit === units[0];
      const { statements, aliases } = isRoot ? { statements: [], aliases: [] } : merged.of(unit);
      const { declared, imports } = unit.code.moduleCode;
      const imported = new Set(imports.flatMap(({ bindings }) => bindings.map(({ local }) => local)));
      const collides = [...declared].some(
        (name) => !imported.has(name) && output.userNames.isUsedElsewhere(name, unit),
      );
      const [setUp, closures] = [output.pool.fresh("$setUp"), output.pool.fresh("$code")];
      this.#sections.set(unit.file, {
        unit,
        imports: statements,
        aliases,
        isScoped: !isRoot && (collides || aliases.length > 0),
        setUp,
        closures,
        extras: [],
      });
    }
  }

  callee(code: Code): string {
    this.#called.add(code);
    const section = this.#closureSection(code);
    return section ? `${section.closures}.${this.#nameOf(code)}` : this.#nameOf(code);
  }

  resultType(code: Code): string {
    // The library declares the type of each of its actions, so no type names one of its functions.
    return this.#output.types?.declaredResult(code) ?? `ReturnType<${this.#typeOfFunction(code)}>`;
  }

  /** A type from the grammar's text, as it can stand at the top level. */
  writtenType(place: Place, asMembers = false): string {
    if (isLibrary(place.file)) return textAt(place);
    const type = asMembers ? `{ ${copyOf(this.#output, place, "body")} }` : copyOf(this.#output, place, "inline");
    const section = this.#sections.get(place.file)!;
    return section.isScoped
      ? `ReturnType<typeof ${this.declare(place.file, "$typed", `(value: ${type}) => value`)}>`
      : type;
  }

  /** A function that gives the fields of a file's `#state`. */
  initialState(file: SourceFile, fields: Snippet): string {
    this.#noteBuiltins(this.#sections.get(file)!.unit.code.factsOf(`return {${fields.text}\n}`, []).names, []);
    return this.declare(file, "$initialState", `() => ({ ${copyOf(this.#output, placeIn(file, fields), "body")} })`);
  }

  declare(file: SourceFile, hint: string, initializer: string): string {
    const name = this.#output.pool.fresh(hint);
    this.#sections.get(file)!.extras.push([name, initializer]);
    return name;
  }

  /** The functions' text. Their signatures name types, so this comes before the types are declared. */
  writeFunctions(): Map<Code, string> {
    const codes = this.#output.types?.values.codes.filter((code) => !isLibrary(code.place.file)) ?? [];
    const written = new Map<Code, string>();
    for (const code of codes) this.#nameOf(code);
    for (const [code, name] of this.#names) {
      if (code.role !== "completion") this.#noteBuiltins(code.facts.names, code.facts.labels);
      written.set(code, `const ${name} = ${codeFunction(this.#output, code)};`);
    }
    return written;
  }

  /** Imports first, then the library's functions, then each file: the root last, as its code may use all the others. */
  writeSections(functions: Map<Code, string>): string[] {
    const sections = [...this.#sections.values()].reverse();
    const imports = sections.flatMap((section) => section.imports).join("\n");
    const unreached = [...functions.keys()]
      .filter((code) => !this.#called.has(code))
      .map((code) => this.#typeOfFunction(code));
    return [
      imports && `${this.#output.fragments.add({ text: imports, form: "statements" })};`,
      [...functions].flatMap(([code, text]) => (isLibrary(code.place.file) ? [text] : [])).join("\n"),
      ...sections.map((section) => this.#section(section, functions)),
      unreached.length > 0 ? `// Checked, but never called.\ndeclare type $Uncalled = [${unreached.join(", ")}];` : "",
    ];
  }

  #nameOf(code: Code): string {
    const prefix = { action: "on$", predicate: "test$", count: "count$", completion: "hints$" }[code.role];
    if (!this.#names.has(code)) this.#names.set(code, this.#output.pool.fresh(prefix, code.rule));
    return this.#names.get(code)!;
  }

  #typeOfFunction(code: Code): string {
    const section = this.#closureSection(code);
    return section
      ? `ReturnType<typeof ${section.setUp}>[${quote(this.#nameOf(code))}]`
      : `typeof ${this.#nameOf(code)}`;
  }

  /** Builtins that the file's code cannot get from the top level. In Peggy, `var options` keeps the builtin's value. */
  #passedBuiltins({ file, code }: Unit): Builtin[] {
    const { userNames } = this.#output;
    const { declared, vars } = code.perParse;
    return this.#available().filter((name) =>
      declared.has(name)
        ? file.dialect === "peggy" && vars.has(name)
        : !userNames.isAtTopLevel(name) && userNames.mentioned.has(name),
    );
  }

  #available(): Builtin[] {
    return BUILTINS.filter((name) => this.#output.hasState || (name !== "state" && name !== "setState"));
  }

  #closureSection(code: Code): Section | undefined {
    const section = this.#sections.get(code.place.file);
    if (!section || code.role === "completion") return undefined;
    const { declared } = section.unit.code.perParse;
    const passed: string[] = this.#passedBuiltins(section.unit);
    const outside = freeNames(code);
    const needsIt = outside.some((name) => declared.has(name) || passed.includes(name) || name === "eval");
    return needsIt ? section : undefined;
  }

  #noteBuiltins(names: Iterable<string>, labels: readonly string[]): void {
    const mentioned = new Set(names);
    for (const name of this.#available())
      if ((mentioned.has(name) && !labels.includes(name)) || mentioned.has("eval")) this.builtins.add(name);
  }

  #section(section: Section, functions: Map<Code, string>): string {
    const { unit, isScoped, aliases, extras } = section;
    const own = [...functions.keys()].filter((code) => code.place.file === unit.file);
    const plain = own.filter((code) => !this.#closureSection(code));
    const setUp = this.#setUp(
      section,
      own.filter((code) => this.#closureSection(code)),
      functions,
    );
    const body = [
      aliases.length > 0 && `${this.#output.fragments.add({ text: aliases.join("\n"), form: "statements" })};`,
      this.#moduleCode(unit),
      [
        ...extras.map(([name, initializer]) => `const ${name} = ${initializer};`),
        ...plain.map((code) => functions.get(code)),
      ].join("\n"),
      setUp,
    ]
      .filter(Boolean)
      .join("\n\n");
    if (!isScoped) return body;
    const names = [
      ...extras.map(([name]) => name),
      ...plain.map((code) => this.#nameOf(code)),
      ...(setUp ? [section.setUp] : []),
    ];
    if (names.length === 0) return `{\n${body}\n}`;
    return `const { ${names.join(", ")} } = (() => {\n${body}\n${this.#handOut(names)}\n})();`;
  }

  /**
   * Returns an object of a scope's declarations. TypeScript infers an object literal all at once, which is circular if one
   * action takes the result of another. The members of a written type it works out one by one.
   */
  #handOut(names: string[]): string {
    const object = `{ ${names.join(", ")} }`;
    if (!this.#output.types || names.length === 0) return `return ${object};`;
    const made = this.#output.pool.fresh("$made");
    const members = names.map((name) => `${name}: typeof ${name}`);
    return `const ${made}: { ${members.join("; ")} } = ${object};\nreturn ${made};`;
  }

  /** The root's as it is; another file's without the imports, which have gone to the top. */
  #moduleCode({ file, syntax, code }: Unit): string {
    if (!syntax.moduleCode) return "";
    if (file.dialect === "fex")
      this.#noteBuiltins(
        [...code.moduleCode.names].filter((name) => !code.moduleCode.declared.has(name)),
        [],
      );
    const { start, end } = syntax.moduleCode;
    const gaps = file === [...this.#sections.keys()][0] ? [] : code.moduleCode.imports;
    const starts = [start, ...gaps.map((gap) => start + gap.end)];
    const places = starts.map((from, i) => ({ file, start: from, end: gaps[i] ? start + gaps[i].start : end }));
    return places
      .filter((place) => textAt(place).trim())
      .map((place) => `${copyOf(this.#output, place, "statements")};`)
      .join("\n");
  }

  #setUp({ unit, setUp, closures }: Section, codes: Code[], functions: Map<Code, string>): string {
    const output = this.#output;
    const { names, declared, assigned } = unit.code.perParse;
    const block = unit.syntax.perParseCode;
    if (!block && codes.length === 0) return "";
    const isPeggy = unit.file.dialect === "peggy";
    this.#noteBuiltins(
      [...names].filter((name) => isPeggy || !declared.has(name)),
      [],
    );
    const needed = new Set([...names, ...declared, ...codes.flatMap(freeNames)]);
    const passed = this.#passedBuiltins(unit).filter((name) => needed.has(name));
    for (const name of passed) this.builtins.add(name);

    const replacesInput = assigned.has("input") || passed.includes("input");
    const results = [...codes.map((code) => this.#nameOf(code)), ...(replacesInput ? ["input"] : [])];
    const args = passed.map((name) => output.builtin(name));
    const params = passed.map((name) => (isPeggy ? name : `${name}: typeof ${output.builtin(name)}`));
    if (isPeggy && names.has("arguments")) {
      // They start as those of Peggy's `parse` do.
      args.unshift(output.input, "$run.options");
      params.unshift("$first", "$second");
    }
    const call = seesReceiver(unit)
      ? `${setUp}.call(${["$receiver", ...args].join(", ")})`
      : `${setUp}(${args.join(", ")})`;
    const isKept = replacesInput || codes.some((code) => this.#called.has(code));
    if (isKept) output.registers.set(closures, { name: closures, type: `ReturnType<typeof ${setUp}>`, initial: "" });
    this.setUpCalls.push(isKept ? `${closures} = ${call};` : `${call};`);
    if (replacesInput) this.setUpCalls.push(`replaceInput(run, (${output.input} = ${closures}.input));`);

    const lines = [
      block && `${copyOf(this.#output, placeIn(unit.file, block), "statements")};`,
      ...codes.map((code) => functions.get(code)),
      this.#handOut(results),
    ];
    return `function ${setUp}(${params.join(", ")}) {\n  ${lines.filter(Boolean).join("\n  ")}\n}`;
  }
}

function freeNames({ facts }: Code): string[] {
  return [...facts.names].filter((name) => !facts.labels.includes(name));
}

function seesReceiver({ file, code }: Unit): boolean {
  return file.dialect === "peggy" && code.perParse.usesThis;
}
