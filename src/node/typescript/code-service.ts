/** TypeScript's language service, for the code of one grammar. Offsets are those of the grammar. */
import { dirname, join, resolve } from "node:path";
import type { ts } from "ts-morph";
import { wordsIn } from "../../code/words.js";
import { originOf } from "../../codegen/assembly/assemble.js";
import { RUNTIMES } from "../../codegen/runtime-source.js";
import type { GrammarDocument } from "../../editor/grammar/document.js";
import { offsetInModule, typedModule, type TypedModule } from "../../editor/grammar/typed-module.js";
import { GrammarError, type Diagnostic } from "../../ir/diagnostics.js";
import type { Span } from "../../ir/source.js";
import { realPath, stampOf } from "../files.js";
import { defaultLib, diskWith, isLib } from "./compiler-host.js";
import { loadCompiler } from "./compiler.js";
import { findConfig, type Config } from "./config.js";
import { optionsFor } from "./project.js";
import { throwSyntaxErrors } from "./transpile.js";
import { errorsIn } from "./type-check.js";

const compiler = loadCompiler();

/** It lets all grammars share the declarations that they read. */
const registry = compiler.createDocumentRegistry();

const RUNTIME = "fex$runtime";
const RUNTIME_TEXT = RUNTIMES.declarations.asModule();

/** The generated module's names that code is meant to use. */
const OFFERED = ["Rules", "Nodes", "Node", "ErrorNode", "ParseError", "SourceLocation"];

const LONGEST_TYPE = 2000;

export interface CodeInfo extends Span {
  signature: string;
  description: string;
}

export interface CodeOffer {
  text: string;
  /** TypeScript's word, such as `method`. */
  kind: string;
  sortText: string;
}

export interface CodeLocation extends Span {
  path: string;
  text: string;
}

export class CodeService {
  readonly #path: string;
  readonly #unwritten: Map<string, string>;
  readonly #service: ts.LanguageService;
  #config: Config | undefined;
  #document: GrammarDocument | undefined;
  #module: TypedModule | undefined;
  #version = 0;

  constructor(grammar: string) {
    const path = (this.#path = `${realPath(grammar)}.fex.ts`);
    const runtime = join(dirname(path), `${RUNTIME}.d.ts`);
    this.#unwritten = new Map([
      [path, ""],
      [runtime, RUNTIME_TEXT],
    ]);
    this.#config = findConfig(dirname(path));
    const disk = diskWith(this.#unwritten);
    const host: ts.LanguageServiceHost = {
      ...disk,
      getDirectories: compiler.sys.getDirectories,
      realpath: (name) => compiler.sys.realpath?.(name) ?? name,
      getCurrentDirectory: () => dirname(path),
      getCompilationSettings: () => ({ ...optionsFor(path, this.#config), noEmit: true }),
      getDefaultLibFileName: defaultLib,
      getScriptFileNames: () => [...(this.#config?.ambientFiles ?? []), path],
      getScriptVersion: (name) => (resolve(name) === path ? String(this.#version) : stampOf(name)),
      getScriptSnapshot: (name) => {
        const text = disk.readFile(name);
        return text === undefined ? undefined : compiler.ScriptSnapshot.fromString(text);
      },
    };
    this.#service = compiler.createLanguageService(host, registry);
  }

  /** Later questions are about this state of the grammar. */
  open(document: GrammarDocument): this {
    if (document === this.#document) return this;
    this.#module = typedModule(document, `./${RUNTIME}.js`);
    this.#document = document;
    this.#unwritten.set(this.#path, this.#module?.text ?? "");
    this.#version++;
    return this;
  }

  close(): void {
    this.#service.dispose();
  }

  /** It reads the configuration and looks for the code's imports anew. */
  errors(): Diagnostic[] {
    const module = this.#module;
    if (!module) return [];
    this.#config = findConfig(dirname(this.#path));
    this.#version++;
    const { program, file } = this.#compiled();
    const syntaxErrors = program.getSyntacticDiagnostics(file);
    // A quote or a bracket that is left open can take the rest of the module with it.
    const isAstray = syntaxErrors.some(({ start }) => !module.regions.some((region) => isNear(region, start)));
    const typeErrors = isAstray ? [] : errorsIn(module, module.root, this.#config, () => ({ program, file }));
    try {
      throwSyntaxErrors(syntaxErrors, module, module.root);
      return typeErrors;
    } catch (error) {
      if (error instanceof GrammarError) return [...error.diagnostics, ...typeErrors];
      throw error;
    }
  }

  /** The project's own files on which the errors depend. The folder changes when a missing one is made there. */
  files(): string[] {
    const read = this.#compiled()
      .program.getSourceFiles()
      .map(({ fileName }) => resolve(fileName));
    const own = read.filter((name) => !/[/\\]node_modules[/\\]/.test(name) && !this.#unwritten.has(name));
    return [...own, ...(this.#config ? [this.#config.path] : []), dirname(this.#path)];
  }

  /** Of the rule or the label whose name starts there. With `spelled`, the type is not shown by its own name. */
  typeOfName(path: string, start: number, spelled: boolean): string | undefined {
    const index = this.#module?.names.findIndex((name) => name.start === start && name.file.path === path) ?? -1;
    if (index < 0) return undefined;
    const { program, file } = this.#compiled();
    const asked = file.statements
      .filter(compiler.isInterfaceDeclaration)
      .find(({ name }) => /^\$Asked/.test(name.text));
    const member = asked?.members[index];
    if (!member) return undefined;
    const checker = program.getTypeChecker();
    const { NoTruncation, InTypeAlias, UseAliasDefinedOutsideCurrentScope } = compiler.TypeFormatFlags;
    const flags = NoTruncation | UseAliasDefinedOutsideCurrentScope | (spelled ? InTypeAlias : 0);
    const text = checker.typeToString(checker.getTypeAtLocation(member), undefined, flags);
    return text.length > LONGEST_TYPE ? `${text.slice(0, LONGEST_TYPE)}…` : text;
  }

  infoAt(offset: number): CodeInfo | undefined {
    const info = this.#at(offset, (at) => this.#service.getQuickInfoAtPosition(this.#path, at));
    const place = info && this.#originOf(info.textSpan);
    if (!place) return undefined;
    const [signature, description] = [info.displayParts, info.documentation].map(compiler.displayPartsToString);
    return { start: place.start, end: place.end, signature: signature!, description: description! };
  }

  definitionsAt(offset: number): CodeLocation[] {
    const found = this.#at(offset, (at) => this.#service.getDefinitionAtPosition(this.#path, at)) ?? [];
    return found.flatMap(({ fileName, textSpan }) => {
      if (resolve(fileName) === this.#path) return this.#originOf(textSpan) ?? [];
      const file = this.#compiled().program.getSourceFile(fileName);
      if (!file || isLib(fileName) || this.#unwritten.has(resolve(fileName))) return [];
      return { path: fileName, text: file.text, start: textSpan.start, end: textSpan.start + textSpan.length };
    });
  }

  offersAt(offset: number): CodeOffer[] {
    const found = this.#at(offset, (at) => this.#service.getCompletionsAtPosition(this.#path, at, {}));
    if (!found) return [];
    const written = new Set(this.#document!.inspection.units.flatMap(({ file }) => wordsIn(file.text)));
    const topLevel = this.#topLevelNames();
    const isGenerated = (name: string): boolean => topLevel.has(name) && !OFFERED.includes(name) && !written.has(name);
    return found.entries
      .filter(({ name, kind }) => kind !== "warning" && (found.isMemberCompletion || !isGenerated(name)))
      .map(({ name, kind, sortText }) => ({ text: name, kind, sortText }));
  }

  #topLevelNames(): Set<string> {
    const { program, file } = this.#compiled();
    const symbols = program.getTypeChecker().getSymbolsInScope(file, compiler.SymbolFlags.All);
    const isOwn = ({ declarations = [] }: ts.Symbol): boolean =>
      declarations.some((each) => each.getSourceFile() === file);
    return new Set(symbols.filter(isOwn).map(({ name }) => name));
  }

  #compiled(): { program: ts.Program; file: ts.SourceFile } {
    const program = this.#service.getProgram()!;
    return { program, file: program.getSourceFile(this.#path)! };
  }

  #at<Result>(offset: number, ask: (at: number) => Result | undefined): Result | undefined {
    const at = this.#module && offsetInModule(this.#module, offset);
    return at === undefined ? undefined : ask(at);
  }

  #originOf({ start, length }: ts.TextSpan): CodeLocation | undefined {
    const place = originOf(this.#module!, start, start + length);
    const text = place?.file === this.#module!.root ? this.#document!.file.text : place?.file.text;
    return place && { path: place.file.path, text: text!, start: place.start, end: place.end };
  }
}

/** Code that is cut short has its error at the "; }" behind it. */
function isNear({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end + "\n; }".length;
}
