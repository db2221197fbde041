/** The script of the thread that runs TypeScript, which takes a second to load and longer to check. */
import { isTyped } from "../../../codegen/program.js";
import type { GrammarDocument } from "../../../editor/grammar/document.js";
import type { Diagnostic } from "../../../ir/diagnostics.js";
import { checkGrammar } from "../../check.js";
import { CodeService } from "../../typescript/code-service.js";
import { answerCalls } from "../thread.js";
import { documentOf, type Snapshot } from "../snapshot.js";

const opened = new Map<string, { key: string; document: GrammarDocument; service: CodeService }>();

function open(snapshot: Snapshot): { document: GrammarDocument; service: CodeService } {
  const [known, key] = [opened.get(snapshot.path), JSON.stringify(snapshot)];
  if (known?.key === key) return known;
  const entry = { key, document: documentOf(snapshot), service: known?.service ?? new CodeService(snapshot.path) };
  opened.set(snapshot.path, entry);
  return entry;
}

function serviceFor(snapshot: Snapshot): CodeService {
  const { document, service } = open(snapshot);
  return service.open(document);
}

/** What `fex check` finds in the code, and the files besides grammars on which that depends. */
async function errors(snapshot: Snapshot): Promise<{ diagnostics: Diagnostic[]; files: string[] }> {
  const { inspection, linking } = open(snapshot).document;
  if (isTyped(inspection)) {
    const service = serviceFor(snapshot);
    return { diagnostics: service.errors(), files: service.files() };
  }
  // Peggy's code has no types, but the engine may refuse it.
  const found = await checkGrammar(snapshot.text, { filename: snapshot.path, readGrammar: linking.readGrammar });
  return { diagnostics: found.filter(({ severity }) => severity === "error"), files: [] };
}

const api = {
  errors,
  typeOfName: (snapshot: Snapshot, path: string, start: number, spelled: boolean) =>
    serviceFor(snapshot).typeOfName(path, start, spelled),
  infoAt: (snapshot: Snapshot, offset: number) => serviceFor(snapshot).infoAt(offset),
  definitionsAt: (snapshot: Snapshot, offset: number) => serviceFor(snapshot).definitionsAt(offset),
  offersAt: (snapshot: Snapshot, offset: number) => serviceFor(snapshot).offersAt(offset),
  close(path: string): void {
    opened.get(path)?.service.close();
    opened.delete(path);
  },
};

export type TypesApi = typeof api;

answerCalls(api);
