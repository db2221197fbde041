/** The language server for grammars. Each request is one of the services of `editor/grammar`, and maybe TypeScript's too. */
import * as lsp from "vscode-languageserver";
import * as services from "../../../editor/grammar/index.js";
import { selectionsAt } from "../../../editor/selection.js";
import { GrammarError } from "../../../ir/diagnostics.js";
import type { Span } from "../../../ir/source.js";
import { foldingRanges, markup, selectionRange, semanticTokens, TREE_CAPABILITIES } from "../encode.js";
import { Session } from "../session.js";
import type { Source } from "../source.js";
import { completionItems } from "./completion.js";
import { Reporter } from "./reporter.js";
import { typeChecker, type TypeChecker } from "./type-checker.js";
import { Workspace } from "./workspace.js";

const CAPABILITIES: lsp.ServerCapabilities = {
  ...TREE_CAPABILITIES,
  hoverProvider: true,
  completionProvider: { triggerCharacters: ["%", "#", "."] },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  documentFormattingProvider: true,
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
};

interface Server {
  session: Session;
  workspace: Workspace;
  checker: TypeChecker;
  reporter: Reporter;
}

/** `encoding` is for grammars on the disk that are not in UTF-8. */
export function serveGrammars(encoding: string | undefined): void {
  const session = new Session();
  const [workspace, checker] = [new Workspace(session, encoding), typeChecker(session)];
  const reporter = new Reporter(session, workspace, checker);
  for (const add of [addHelp, addNavigation, addStructure, addRename, addEdits])
    add({ session, workspace, checker, reporter });
  session.listen(CAPABILITIES, {
    changed(source, languageId) {
      workspace.update(source, languageId);
      reporter.refresh(source.uri);
    },
    closed(uri) {
      const path = workspace.close(uri);
      reporter.forget(uri);
      if (path) void checker("close", [path], () => true);
    },
    poll: () => reporter.refresh(),
  });
}

function addHelp({ session, workspace, checker }: Server): void {
  session.answer(lsp.HoverRequest.type, async (source, { position }, isWanted) => {
    const { document, snapshot } = workspace.grammarAt(source.uri);
    const offset = source.offsetAt(position);
    const own = services.hoverAt(document, offset);
    const hover =
      own ?? (services.isInCode(document, offset) && (await checker("infoAt", [snapshot, offset], isWanted)));
    if (!hover) return null;
    const asked = own?.inferred;
    const type =
      asked &&
      (await checker("typeOfName", [snapshot, asked.name.file.path, asked.name.start, asked.isRule], isWanted));
    const formats = session.client.capabilities.textDocument?.hover?.contentFormat;
    return {
      range: source.rangeOf(hover),
      contents: markup(formats, type ? asked.lead + type : hover.signature, hover.description),
    };
  });

  session.answer(lsp.CompletionRequest.type, async (source, { position, context }, isWanted) => {
    const { document, snapshot } = workspace.grammarAt(source.uri);
    const offset = source.offsetAt(position);
    const { start, offers, mended } = services.offersAt(document, offset);
    // A "." is also an expression and a part of a count, and a "%" is an operator in code.
    const trigger = context?.triggerCharacter;
    const isMember = trigger === "." && /[\p{ID_Continue}$)\]?!"'`]\.$/u.test(source.text.slice(0, offset).slice(-3));
    if (trigger && !isMember && (mended || trigger === ".")) return [];
    const fromCode = mended ? await checker("offersAt", [{ ...snapshot, text: mended }, offset], isWanted) : [];
    const formats = session.client.capabilities.textDocument?.completion?.completionItem?.documentationFormat;
    return completionItems(source.rangeOf({ start, end: offset }), offers, fromCode ?? [], formats);
  });
}

function addNavigation({ session, workspace, checker }: Server): void {
  const locationOf = (file: { path: string; text: string }, span: Span): lsp.Location =>
    workspace.sourceOf(file).locationOf(span);

  session.answer(lsp.DefinitionRequest.type, async (source, { position }, isWanted) => {
    const { document, snapshot } = workspace.grammarAt(source.uri);
    const offset = source.offsetAt(position);
    const place = services.definitionAt(document, offset);
    if (place) return [locationOf(place.file, place)];
    const found = services.isInCode(document, offset) && (await checker("definitionsAt", [snapshot, offset], isWanted));
    return found ? found.map((each) => locationOf(each, each)) : null;
  });

  session.answer(lsp.ReferencesRequest.type, (source, { position, context }) => {
    const { document } = workspace.grammarAt(source.uri);
    return services
      .referencesAt(document, source.offsetAt(position), () => workspace.othersThan(document))
      .filter(({ defines }) => !defines || context?.includeDeclaration)
      .map(({ place }) => locationOf(place.file, place));
  });

  session.answer(lsp.DocumentHighlightRequest.type, (source, { position }) => {
    const { document } = workspace.grammarAt(source.uri);
    const { Read, Write } = lsp.DocumentHighlightKind;
    return services
      .referencesAt(document, source.offsetAt(position), () => [])
      .filter(({ place }) => place.file === document.file)
      .map(({ place, defines }) => ({ range: source.rangeOf(place), kind: defines ? Write : Read }));
  });
}

function addStructure({ session, workspace }: Server): void {
  const documentOf = ({ uri }: Source): services.GrammarDocument => workspace.grammarAt(uri).document;

  session.answer(lsp.DocumentSymbolRequest.type, (source) => {
    const document = documentOf(source);
    const symbols = document.unit.definitions.map((rule) => ({
      name: rule.syntax.name.text,
      detail: services.describeRule(document, rule).signature,
      kind: lsp.SymbolKind.Function,
      range: source.rangeOf(rule.syntax),
      selectionRange: source.rangeOf(rule.syntax.name),
    }));
    if (session.client.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport) return symbols;
    return symbols.map(({ name, kind, range }) => ({ name, kind, location: { uri: source.uri, range } }));
  });

  session.answer(lsp.SemanticTokensRequest.type, (source) =>
    semanticTokens(source, services.grammarHighlights(documentOf(source))),
  );
  session.answer(lsp.SemanticTokensRangeRequest.type, (source, { range }) => {
    const { start, end } = source.spanOf(range);
    const all = services.grammarHighlights(documentOf(source));
    return semanticTokens(
      source,
      all.filter((each) => start < each.end && each.start < end),
    );
  });
  session.answer(lsp.FoldingRangeRequest.type, (source) =>
    foldingRanges(source, services.grammarFolds(documentOf(source))),
  );
  session.answer(lsp.SelectionRangeRequest.type, (source, { positions }) =>
    positions
      .map((position) => source.offsetAt(position))
      .map((offset) => selectionRange(source, offset, selectionsAt(documentOf(source).tree, offset))),
  );
}

function addRename({ session, workspace }: Server): void {
  const unlessRefused = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      throw error instanceof services.RenameRefused
        ? new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, error.message)
        : error;
    }
  };

  session.answer(lsp.PrepareRenameRequest.type, (source, { position }) => {
    const { document } = workspace.grammarAt(source.uri);
    const { name, place } = unlessRefused(() => services.renamableAt(document, source.offsetAt(position)));
    return { range: source.rangeOf(place), placeholder: name };
  });

  session.answer(lsp.RenameRequest.type, (source, { position, newName }) => {
    const { document } = workspace.grammarAt(source.uri);
    const others = (): Iterable<services.GrammarDocument> => workspace.othersThan(document);
    const changes: Record<string, lsp.TextEdit[]> = {};
    for (const edit of unlessRefused(() => services.renameAt(document, source.offsetAt(position), newName, others))) {
      const { uri, range } = workspace.sourceOf(edit.file).locationOf(edit);
      (changes[uri] ??= []).push({ range, newText: edit.text });
    }
    return { changes };
  });
}

function addEdits({ session, workspace, reporter }: Server): void {
  session.answer(lsp.CodeActionRequest.type, (source, { range, context }) => {
    const kind = lsp.CodeActionKind.QuickFix;
    if (context?.only && !context.only.includes(kind)) return [];
    const { document } = workspace.grammarAt(source.uri);
    const { start, end } = source.spanOf(range);
    return reporter
      .findingsIn(source)
      .filter(({ diagnostic: { location } }) => location.start.offset <= end && start <= location.end.offset)
      .flatMap(({ diagnostic, encoded }) =>
        services.fixesFor(document, diagnostic).map(({ title, edits }) => {
          const changes = { [source.uri]: edits.map((edit) => ({ range: source.rangeOf(edit), newText: edit.text })) };
          return { title, kind, diagnostics: [encoded], edit: { changes } };
        }),
      );
  });

  session.answer(lsp.DocumentFormattingRequest.type, async (source) => {
    const { path } = workspace.grammarAt(source.uri).snapshot;
    // The editor's own tab size is passed over, or `fex fmt --check` would refuse what the editor has written.
    const { formatGrammar } = await import("../../format.js");
    try {
      const formatted = await formatGrammar(source.text, path);
      const range = source.rangeOf({ start: 0, end: source.text.length });
      return formatted === source.text ? [] : [{ range, newText: formatted }];
    } catch (error) {
      // The diagnostics say why.
      if (error instanceof GrammarError) return null;
      throw error;
    }
  });
}
