/** Writes the grammar's own code, where the layout has placed it. */
import { DEFAULT_LOCAL } from "../../ir/code.js";
import type { Code } from "../../ir/nodes.js";
import { placeIn, textAt } from "../../ir/source.js";
import { isLibrary } from "../../resolve/library.js";
import type { Unit } from "../../resolve/unit.js";
import type { Reading } from "../input/reading.js";
import { ModuleScope } from "../module-scope.js";
import { quote } from "../text.js";
import { captureEdits } from "./captures.js";
import { copyOf, type Replacement } from "./copy.js";
import { codeFunction } from "./functions.js";
import { CodeLayout, freeNames, seesReceiver, type Section } from "./layout.js";
import { TypeText } from "./type-text.js";

export class CodeSections {
  /** Statements that start a parse. */
  readonly setUpCalls: string[] = [];
  readonly #scope: ModuleScope;
  readonly #layout: CodeLayout;
  readonly #reading: Reading;
  readonly #types: TypeText | null;

  constructor(scope: ModuleScope, layout: CodeLayout, reading: Reading, types: TypeText | null) {
    this.#scope = scope;
    this.#layout = layout;
    this.#reading = reading;
    this.#types = types;
  }

  /**
   * The text of the functions that are called, and of the `checked` ones too. Their signatures name types, so this
   * comes before the types are declared.
   */
  writeFunctions(checked: readonly Code[]): Map<Code, string> {
    const codes = checked.filter((code) => !isLibrary(code.place.file));
    const written = new Map<Code, string>();
    for (const code of codes) this.#layout.nameOf(code);
    for (const [code, name] of this.#layout.functions) {
      if (code.role !== "completion") this.#layout.noteBuiltins(code.facts.names, code.facts.labels);
      written.set(code, `const ${name} = ${codeFunction(this.#scope, this.#types, code)};`);
    }
    return written;
  }

  /** Imports first, then the library's functions, then each file: the root last, as its code may use all the others. */
  writeSections(functions: Map<Code, string>): string[] {
    const sections = [...this.#layout.sections.values()].reverse();
    const imports = sections
      .flatMap(({ unit, imports }, index) => [
        ...(index < sections.length - 1 ? this.#bareImports(unit).map(({ text }) => text) : []),
        ...imports,
      ])
      .join("\n");
    const unreached = [...functions.keys()]
      .filter((code) => !this.#layout.called.has(code))
      .map((code) => this.#layout.typeOfFunction(code));
    return [
      imports && `${this.#scope.fragments.add({ text: imports, form: "statements" })};`,
      [...functions].flatMap(([code, text]) => (isLibrary(code.place.file) ? [text] : [])).join("\n"),
      ...sections.map((section) => this.#section(section, functions)),
      unreached.length > 0 ? `// Checked, but never called.\ndeclare type $Uncalled = [${unreached.join(", ")}];` : "",
    ];
  }

  #section(section: Section, functions: Map<Code, string>): string {
    const { unit, isScoped, aliases, extras } = section;
    const own = [...functions.keys()].filter((code) => code.place.file === unit.file);
    const plain = own.filter((code) => !this.#layout.closureSection(code));
    const setUp = this.#setUp(
      section,
      own.filter((code) => this.#layout.closureSection(code)),
      functions,
    );
    const body = [
      aliases.length > 0 && `${this.#scope.fragments.add({ text: aliases.join("\n"), form: "statements" })};`,
      this.#moduleCode(section),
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
      ...plain.map((code) => this.#layout.nameOf(code)),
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
    if (!this.#types || names.length === 0) return `return ${object};`;
    const made = this.#scope.pool.fresh("$made");
    const members = names.map((name) => `${name}: typeof ${name}`);
    return `const ${made}: { ${members.join("; ")} } = ${object};\nreturn ${made};`;
  }

  /** The root's as it is; another file's without the imports, which have gone to the top, and with nothing exported. */
  #moduleCode({ unit, isScoped }: Section): string {
    const { file, syntax, code } = unit;
    if (!syntax.moduleCode) return "";
    if (!file.dialect.builtinsInsideParse)
      this.#layout.noteBuiltins(
        [...code.moduleCode.names].filter((name) => !code.moduleCode.declared.has(name)),
        [],
      );
    const { start, end } = syntax.moduleCode;
    const isRoot = file === [...this.#layout.sections.keys()][0];
    const gaps = isRoot ? [] : code.moduleCode.imports;
    const edits = [
      ...(isRoot ? this.#bareImports(unit) : this.#exportEdits(unit, isScoped)),
      ...captureEdits(this.#scope, { file, start, end }, code.moduleCode.captures),
    ];
    const starts = [start, ...gaps.map((gap) => start + gap.end)];
    const places = starts.map((from, i) => ({ file, start: from, end: gaps[i] ? start + gaps[i].start : end }));
    const copies = places
      .filter((place) => textAt(place).trim())
      .map((place) => `${copyOf(this.#scope, place, "statements", edits)};`);
    return [...copies, ...(isRoot ? [] : this.#keepUsed(unit))].join("\n");
  }

  #exportEdits(unit: Unit, isScoped: boolean): Replacement[] {
    const { start } = unit.syntax.moduleCode!;
    // `declare` keeps TypeScript from calling the type unused.
    const type = isScoped ? "" : "declare ";
    const value = `const ${this.#scope.baseNames.nameOf(unit, DEFAULT_LOCAL)} = `;
    return unit.code.moduleCode.exportMarks.map((mark) => ({
      start: start + mark.start,
      end: start + mark.end,
      text: { declaration: "", nothing: ";", type, value }[mark.before],
    }));
  }

  /** What is no longer exported must not count as unused. */
  #keepUsed(unit: Unit): string[] {
    const { exported, declared } = unit.code.moduleCode;
    const locals = [...exported.values()].filter(
      ({ local, typeOnly }) => !typeOnly && (declared.has(local) || local === DEFAULT_LOCAL),
    );
    const text = locals.map(({ local }) => `typeof ${this.#scope.baseNames.nameOf(unit, local)}`).join(", ");
    return this.#types && text
      ? [`void ([] as ${this.#scope.fragments.add({ text: `[${text}][]`, form: "inline" })});`]
      : [];
  }

  #bareImports(unit: Unit): Replacement[] {
    const { file, syntax, code } = unit;
    return code.moduleCode.imports.flatMap(({ start, specifier, bindings, isKept }) => {
      const names = bindings.map(({ local }) => local);
      if (isKept || !this.#layout.needsBareImport(unit, names)) return [];
      const at = syntax.moduleCode!.start + start;
      return { start: at, end: at, text: `import ${quote(this.#scope.settings.relocate(specifier, file.path))}; ` };
    });
  }

  #setUp({ unit, setUp, closures }: Section, codes: Code[], functions: Map<Code, string>): string {
    const scope = this.#scope;
    const { names, declared, assigned, captures } = unit.code.perParse;
    const block = unit.syntax.perParseCode && placeIn(unit.file, unit.syntax.perParseCode);
    if (!block && codes.length === 0) return "";
    const isParseBody = unit.file.dialect.builtinsInsideParse;
    this.#layout.noteBuiltins(
      [...names].filter((name) => isParseBody || !declared.has(name)),
      [],
    );
    const needed = new Set([...names, ...declared, ...codes.flatMap(freeNames)]);
    const passed = this.#layout.passedBuiltins(unit).filter((name) => needed.has(name));
    for (const name of passed) this.#layout.builtins.add(name);

    const replacesInput = assigned.has("input") || passed.includes("input");
    const results = [...codes.map((code) => this.#layout.nameOf(code)), ...(replacesInput ? ["input"] : [])];
    const args = passed.map((name) => scope.builtin(name));
    const params = passed.map((name) => (!unit.file.dialect.typed ? name : `${name}: typeof ${scope.builtin(name)}`));
    if (isParseBody && names.has("arguments")) {
      // They start as those of Peggy's `parse` do.
      args.unshift(scope.input, "$run.options");
      params.unshift("$first", "$second");
    }
    const call = seesReceiver(unit)
      ? `${setUp}.call(${["$receiver", ...args].join(", ")})`
      : `${setUp}(${args.join(", ")})`;
    const isKept = replacesInput || codes.some((code) => this.#layout.called.has(code));
    if (isKept) scope.registers.set(closures, { name: closures, type: `ReturnType<typeof ${setUp}>`, initial: "" });
    this.setUpCalls.push(isKept ? `${closures} = ${call};` : `${call};`);
    if (replacesInput) this.setUpCalls.push(this.#reading.replaceBy(`${closures}.input`));

    const lines = [
      block && `${copyOf(scope, block, "statements", captureEdits(scope, block, captures))};`,
      ...codes.map((code) => functions.get(code)),
      this.#handOut(results),
    ];
    return `function ${setUp}(${params.join(", ")}) {\n  ${lines.filter(Boolean).join("\n  ")}\n}`;
  }
}
