/** Keeps the client's diagnostics current. A grammar's own go out at once, and TypeScript's when they are ready. */
import {
  DiagnosticSeverity,
  DiagnosticTag,
  type Diagnostic as ProtocolDiagnostic,
  type Location,
} from "vscode-languageserver";
import { changeBetween } from "../../../editor/changes.js";
import { independentErrors } from "../../../editor/grammar/index.js";
import { diagnostic, type Diagnostic } from "../../../ir/diagnostics.js";
import type { SourceLocation } from "../../../runtime/errors/location.js";
import { areUnchanged, stampOf } from "../../files.js";
import type { Session } from "../session.js";
import type { Source } from "../source.js";
import type { TypeChecker } from "./type-checker.js";
import type { OpenGrammar, Workspace } from "./workspace.js";

/** Keystrokes that are already on their way arrive within this time. */
const SETTLE_MILLISECONDS = 5;

/** TypeScript starts when typing has paused for this long. */
const PAUSE_MILLISECONDS = 150;

export interface Finding {
  diagnostic: Diagnostic;
  /** The file that it is in, which need not be the open grammar. */
  source: Source;
  encoded: ProtocolDiagnostic;
}

interface Report {
  grammar: OpenGrammar;
  typeErrors: Diagnostic[];
  findings: Finding[];
  /** Of the other files that TypeScript has read. */
  stamps: [path: string, stamp: string][];
}

export class Reporter {
  readonly #session: Session;
  readonly #workspace: Workspace;
  readonly #checker: TypeChecker;
  /** For each open grammar. */
  readonly #reports = new Map<string, Report>();
  /** The grammars that may be out of date, the most urgent last. */
  readonly #pending = new Set<string>();
  #isScheduled = false;

  constructor(session: Session, workspace: Workspace, checker: TypeChecker) {
    this.#session = session;
    this.#workspace = workspace;
    this.#checker = checker;
  }

  /** Any open grammar may read the one that has changed, which goes first. */
  refresh(changed?: string): void {
    for (const uri of this.#session.sources.keys()) this.#pending.add(uri);
    if (changed && this.#pending.delete(changed)) this.#pending.add(changed);
    this.#schedule();
  }

  forget(uri: string): void {
    this.#pending.delete(uri);
    this.#store(uri, undefined);
    this.refresh();
  }

  /** Those in an open grammar's own file, as it is now. */
  findingsIn({ uri }: Source): Finding[] {
    this.#update(uri);
    return this.#reports.get(uri)!.findings.filter(({ source }) => source.uri === uri);
  }

  /** One grammar at a time, so that requests and edits get their turns. */
  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    setTimeout(() => {
      this.#isScheduled = false;
      const uri = [...this.#pending].at(-1);
      if (uri === undefined) return;
      this.#pending.delete(uri);
      this.#session.guard(() => this.#update(uri));
      this.#schedule();
    }, SETTLE_MILLISECONDS);
  }

  #update(uri: string): void {
    const [old, grammar] = [this.#reports.get(uri), this.#workspace.grammarAt(uri)];
    if (old?.grammar !== grammar) this.#store(uri, this.#report(grammar, old ? carriedOver(old, grammar) : [], []));
    else if (areUnchanged(old.stamps)) return;
    else old.stamps = [];
    setTimeout(() => this.#session.guard(() => this.#check(uri, grammar)), PAUSE_MILLISECONDS);
  }

  async #check(uri: string, grammar: OpenGrammar): Promise<void> {
    const isCurrent = (): boolean => this.#session.sources.has(uri) && this.#workspace.grammarAt(uri) === grammar;
    const found = await this.#checker("errors", [grammar.snapshot], isCurrent);
    if (!isCurrent() || !this.#session.isRunning) return;
    const stamps = (found?.files ?? []).map((path): [string, string] => [path, stampOf(path)]);
    this.#store(uri, this.#report(grammar, found?.diagnostics ?? [], stamps));
  }

  #report(grammar: OpenGrammar, found: Diagnostic[], stamps: Report["stamps"]): Report {
    const { document } = grammar;
    const sources = new Map(document.inspection.units.map(({ file }) => [file.path, this.#workspace.sourceOf(file)]));
    sources.set(document.file.path, grammar.source);
    const locate = ({ source, start, end }: SourceLocation): [Source, Location] => {
      const file = sources.get(String(source));
      const [holder, span] = file
        ? [file, { start: start.offset, end: end.offset }]
        : [grammar.source, { start: 0, end: 0 }];
      return [holder, holder.locationOf(span)];
    };
    const typeErrors = independentErrors(document, found);
    const findings = [...document.diagnostics, ...typeErrors].map((each): Finding => {
      const { severity, code, message, location, related } = each;
      const [source, { range }] = locate(location);
      const encoded: ProtocolDiagnostic = {
        range,
        severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
        code,
        source: "fex",
        message,
        ...((code === "unused-rule" || code === "unreachable") && { tags: [DiagnosticTag.Unnecessary] }),
        ...(related && { relatedInformation: [{ message: related.message, location: locate(related.location)[1] }] }),
      };
      return { diagnostic: each, source, encoded };
    });
    return { grammar, typeErrors, findings, stamps };
  }

  #store(uri: string, report: Report | undefined): void {
    const before = this.#reports.get(uri)?.findings ?? [];
    if (report) this.#reports.set(uri, report);
    else this.#reports.delete(uri);
    const others = [...before, ...(report?.findings ?? [])].map(({ source }) => source.uri);
    for (const each of new Set([uri, ...others])) this.#publish(each);
  }

  /** Several grammars may find the same in a file that they share. What they found in an older text of it is left out. */
  #publish(uri: string): void {
    const open = this.#session.sources.get(uri);
    const all = [...this.#reports.values()]
      .flatMap(({ findings }) => findings)
      .filter(({ source }) => source.uri === uri && (!open || open.text === source.text))
      .map(({ encoded }) => encoded);
    const diagnostics = [...new Map(all.map((each) => [JSON.stringify([each.range, each.message]), each])).values()];
    const version = open?.version;
    void this.#session.connection.sendDiagnostics({ uri, diagnostics, ...(version !== undefined && { version }) });
  }
}

/** Until TypeScript has looked again, its errors on other lines than the edit stay, so that they do not flicker. */
function carriedOver({ grammar: old, typeErrors }: Report, { document: { file } }: OpenGrammar): Diagnostic[] {
  const { text } = old.source;
  const edit = changeBetween(text, file.text);
  const shift = file.text.length - text.length;
  return typeErrors.flatMap(({ code, message, location: { source, start, end } }) => {
    const isBefore = /[\r\n]/.test(text.slice(end.offset, edit.start));
    const isAfter = /[\r\n]/.test(text.slice(edit.end, start.offset));
    if (source !== file.path || !(isBefore || isAfter)) return [];
    const moved = isAfter ? shift : 0;
    return diagnostic(code, message, { file, start: start.offset + moved, end: end.offset + moved });
  });
}
