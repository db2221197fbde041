/** What the page asks of the compiler. None of it runs the grammar's code, so the answers can be trusted. */
import { assemble } from "../../codegen/assembly/assemble.js";
import { originOfFrame } from "../../codegen/assembly/source-map.js";
import { generateModule } from "../../codegen/module/index.js";
import { prepare, type Runnable } from "../../core/evaluate.js";
import { BARE_HOST, type Host } from "../../core/host.js";
import { compileSync } from "../../core/index.js";
import { inspect } from "../../core/inspect.js";
import { startJob } from "../../core/job.js";
import { settingsFor, type GrammarOptions } from "../../core/settings.js";
import { GrammarDocument, hoverAt, offersAt, type Hover, type Offers } from "../../editor/grammar/index.js";
import { GrammarError, Problems } from "../../ir/diagnostics.js";
import type { Extra } from "../../ir/options.js";
import { grammarFile, locationOf } from "../../ir/source.js";
import { link } from "../../resolve/link.js";
import { defaultRule, inputKindOf, rulesOf } from "../../resolve/lookup.js";
import { isTemplate, type Unit } from "../../resolve/unit.js";
import { drawDiagram } from "../../tools/diagram/draw.js";
import type { Problem } from "../problem.js";
import { noModules, type Frame, type Script } from "../sandbox/protocol.js";
import { optionsOf, problemOf, type Project } from "./project.js";

export interface Report {
  problems: Problem[];
  /** The rules that a parse can start from, the default first. */
  starts: string[];
}

/** What was made, or the errors that only making it could find. */
export type Made<Product> = { product: Product } | { problems: Problem[] };

export interface RuleDiagram {
  name: string;
  /** Its links are `#` and a rule's name. */
  svg: string;
}

const ONLY_KNOWN_FILES = `The playground has only what the opened file imports, and "fex-peg/grammar/examples/…".`;

export function check(project: Project): Report {
  const starts = startsOf(unitOf(project));
  const { file, linking } = documentOf(project);
  const { diagnostics } = inspect(file, settingsFor(optionsFor(project, starts)), linking);
  const problems = diagnostics().map((each) => {
    const isMissing = each.code === "import" && each.message.includes("there is no");
    return problemOf(isMissing ? { ...each, message: `${each.message} ${ONLY_KNOWN_FILES}` } : each, project);
  });
  return { problems, starts };
}

/** The parser as a script for the sandbox. */
export function build(project: Project): Made<Script> {
  try {
    const { module, script } = prepared(project);
    const problems = module.imports.map(({ specifier, place }) =>
      problemOf({ severity: "error", message: noModules(specifier), location: locationOf(place) }, project),
    );
    return problems.length > 0 ? { problems } : { product: script };
  } catch (error) {
    return refusal(error, project);
  }
}

/** The module that `fex build` would write, before it is formatted. */
export function code(project: Project): Made<string> {
  try {
    return { product: compileSync(project.files[0].text, optionsFor(project)).code };
  } catch (error) {
    return refusal(error, project);
  }
}

/** Also for a grammar with errors. */
export function diagrams(project: Project): RuleDiagram[] {
  const unit = unitOf(project);
  const [rules, input] = [rulesOf(unit), inputKindOf(unit)];
  const names = new Set(rules.map(({ syntax }) => syntax.name.text));
  const hrefOf = (name: string): string | undefined => (names.has(name) ? `#${name}` : undefined);
  return rules.map((rule) => ({ name: rule.syntax.name.text, svg: drawDiagram({ rule, input, hrefOf }) }));
}

/** An exception, at the innermost of its frames that is in the grammar's code. */
export function locate(project: Project, message: string, frames: Frame[]): Problem {
  const { script } = prepared(project).module;
  for (const { line, column } of frames) {
    const place = originOfFrame(script, line, column, 1);
    if (place) return problemOf({ severity: "error", message, location: locationOf(place) }, project);
  }
  return { severity: "error", message };
}

export function hover(project: Project, offset: number): Omit<Hover, "inferred"> | undefined {
  const found = hoverAt(documentOf(project), offset);
  return found && { start: found.start, end: found.end, signature: found.signature, description: found.description };
}

export function complete(project: Project, offset: number): Offers {
  return offersAt(documentOf(project), offset);
}

function documentOf(project: Project): GrammarDocument {
  const [{ name, text }] = project.files;
  return new GrammarDocument(grammarFile(name, text), { readGrammar: optionsOf(project).readGrammar });
}

function prepared(project: Project): { module: Runnable; script: Script } {
  const unit = unitOf(project);
  const kind = inputKindOf(unit);
  const extras: Extra[] = kind === "text" ? ["tree", "trace"] : ["trace"];
  const job = startJob(BARE_HOST, project.files[0].text, { ...optionsFor(project, startsOf(unit)), with: extras });
  let parameters: string[] = [];
  // The engine here only checks the script's syntax. The function that it makes is never called.
  const host: Host = {
    ...BARE_HOST,
    compileScript: (script, root, names) => BARE_HOST.compileScript(script, root, (parameters = names)),
  };
  const module = prepare(assemble(generateModule(job.program, "js")), job.root, host);
  const start = job.program.settings.allowedStartRules.at(-1) ?? null;
  return { module, script: { text: module.script.text, parameters, start, kind } };
}

function refusal(error: unknown, project: Project): { problems: Problem[] } {
  if (!(error instanceof GrammarError)) throw error;
  const errors = error.diagnostics.filter(({ severity }) => severity === "error");
  return { problems: errors.map((each) => problemOf(each, project)) };
}

/** The default start rule stays one, so that choosing another leaves no rule unused. */
function optionsFor(project: Project, starts = startsOf(unitOf(project))): GrammarOptions {
  const { start } = project;
  const isAnother = start !== null && starts.indexOf(start) > 0;
  return { ...optionsOf(project), ...(isAnother && { allowedStartRules: [starts[0]!, start] }) };
}

function startsOf(unit: Unit): string[] {
  const rules = [defaultRule(unit) ?? [], rulesOf(unit)].flat().filter((rule) => !isTemplate(rule));
  return [...new Set(rules.map(({ syntax }) => syntax.name.text))];
}

function unitOf(project: Project): Unit {
  const { file, linking } = documentOf(project);
  return link(file, new Problems(), { ...linking, tolerant: true, basesOnly: true })[0]!;
}
