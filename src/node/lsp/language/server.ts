/** The language server for the language that a grammar describes. */
import * as lsp from "vscode-languageserver";
import { wordStart, worthOffering } from "../../../editor/completion.js";
import type { Problem } from "../../../editor/problems.js";
import type { Completion } from "../../../runtime/extras/completion.js";
import { foldingRanges, selectionRange, semanticTokens, TREE_CAPABILITIES } from "../encode.js";
import { Session } from "../session.js";
import type { Source } from "../source.js";
import { ThreadFailure } from "../thread.js";
import { Language } from "./language.js";
import type { ParserApi, ParserData } from "./parser-thread.js";

/** A call that takes longer than this, and a second for each 100,000 characters, is taken for a loop in the grammar's code. */
const SECONDS = 10;

type Question = Exclude<keyof ParserApi, "status" | "close">;
type Rest<Name extends Question> = Parameters<ParserApi[Name]> extends [unknown, ...infer Args] ? Args : never;

export function serveLanguage(data: ParserData): void {
  const session = new Session();
  const language = new Language(data);
  /** Texts of which the parser has made no tree. Each further request would take as long to fail. */
  let failed = new WeakSet<Source>();

  /** `undefined` if there is no parser, or if the answer is no longer wanted. Throws `ThreadFailure`. */
  async function ask<Name extends Question>(
    name: Name,
    source: Source,
    args: Rest<Name>,
    isWanted: () => boolean,
  ): Promise<Awaited<ReturnType<ParserApi[Name]>> | undefined> {
    const { uri, text } = source;
    const seconds = SECONDS + Math.floor(text.length / 100_000);
    const limits = {
      seconds,
      isWanted: () => isWanted() && !failed.has(source),
      onFailure: () => name === "problems" && failed.add(source),
    };
    const all: unknown[] = [{ uri, text }, ...args];
    return (await language.thread)?.call(name, all as Parameters<ParserApi[Name]>, limits);
  }

  /** The diagnostics say why a request has no answer. */
  const quietly: typeof ask = (...args) => ask(...args).catch((error: unknown) => void session.log(wordsFor(error)));

  async function report(source: Source): Promise<void> {
    const { uri, version = 0 } = source;
    const isCurrent = (): boolean => session.isRunning && session.sources.get(uri) === source;
    const problems = await ask("problems", source, [], isCurrent).catch((error: unknown): Problem[] => [
      { start: 0, end: 0, message: wordsFor(error) },
    ]);
    if (!isCurrent()) return;
    const diagnostics = (problems ?? []).map(({ message, ...span }) => {
      return { range: source.rangeOf(span), message, severity: lsp.DiagnosticSeverity.Error, source: "fex" };
    });
    await session.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  async function reload(): Promise<void> {
    const outcome = await language.reload();
    if (outcome === "unchanged" || !session.isRunning) return;
    if (outcome !== "loaded") return session.showError(`The grammar cannot be loaded. ${outcome.failure}`);
    failed = new WeakSet();
    for (const source of session.sources.values()) session.guard(() => report(source));
    const { semanticTokens, foldingRange } = session.client.capabilities.workspace ?? {};
    if (semanticTokens?.refreshSupport)
      session.guard(() => session.connection.sendRequest(lsp.SemanticTokensRefreshRequest.type));
    if (foldingRange?.refreshSupport)
      session.guard(() => session.connection.sendRequest(lsp.FoldingRangeRefreshRequest.type));
  }

  session.answer(lsp.CompletionRequest.type, async (source, { position, context }, isWanted) => {
    const offset = source.offsetAt(position);
    // Editors ask by themselves while a word is typed, and their `context` does not tell that from the user's asking.
    const asked = !context || wordStart(source.text, offset) === offset;
    const found = worthOffering((await quietly("completions", source, [offset], isWanted)) ?? [], offset, asked);
    // What is offered depends on what has been typed, so the client must ask again.
    return { isIncomplete: true, items: found.map((each, index) => completionItem(source, offset, each, index)) };
  });
  session.answer(lsp.SemanticTokensRequest.type, async (source, _, isWanted) =>
    semanticTokens(
      source,
      (await quietly("highlights", source, [{ start: 0, end: source.text.length }], isWanted)) ?? [],
    ),
  );
  session.answer(lsp.SemanticTokensRangeRequest.type, async (source, { range }, isWanted) =>
    semanticTokens(source, (await quietly("highlights", source, [source.spanOf(range)], isWanted)) ?? []),
  );
  session.answer(lsp.FoldingRangeRequest.type, async (source, _, isWanted) =>
    foldingRanges(source, (await quietly("folds", source, [], isWanted)) ?? []),
  );
  session.answer(lsp.SelectionRangeRequest.type, async (source, { positions }, isWanted) => {
    const offsets = positions.map((position) => source.offsetAt(position));
    const found = await quietly("selections", source, [offsets], isWanted);
    return offsets.map((offset, index) => selectionRange(source, offset, found?.[index] ?? []));
  });

  session.listen(
    { ...TREE_CAPABILITIES, completionProvider: {} },
    {
      changed: (source) => session.guard(() => report(source)),
      closed(uri) {
        void session.connection.sendDiagnostics({ uri, diagnostics: [] });
        session.guard(async () => (await language.thread)?.call("close", [uri], { seconds: SECONDS }));
      },
      poll: () => session.guard(reload),
    },
  );
}

function wordsFor(error: unknown): string {
  if (error instanceof ThreadFailure) return `The grammar's parser ${error.message}.`;
  throw error;
}

/** An edit must stay within the cursor's line. What a completion has on earlier lines has been typed. */
function completionItem(source: Source, offset: number, found: Completion, rank: number): lsp.CompletionItem {
  const { text, start, tag, description } = found;
  const typed = source.text.slice(start, offset).search(/[^\r\n]*$/);
  return {
    label: text,
    kind: /^\p{ID_Start}/u.test(text)
      ? tag
        ? lsp.CompletionItemKind.Value
        : lsp.CompletionItemKind.Keyword
      : lsp.CompletionItemKind.Operator,
    sortText: String(rank).padStart(6, "0"),
    textEdit: { range: source.rangeOf({ start: start + typed, end: offset }), newText: text.slice(typed) },
    ...(typeof tag === "string" && { detail: tag }),
    ...(typeof description === "string" && { documentation: description }),
  };
}
