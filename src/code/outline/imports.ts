import type { CodeImport, ImportBinding } from "../../ir/code.js";
import { stringValue } from "./literals.js";
import { skipGroup, tokenAt, tokenize, type Token } from "./tokens.js";

export interface Specifier {
  start: number;
  end: number;
  specifier: string;
}

/** The string literals, quotes included, that name a module: in `import`, `export … from`, `import()` and `require()`. */
export function specifiersIn(text: string): Specifier[] {
  const tokens = tokenize(text).list;
  return tokens.flatMap((token, index) => {
    if (token.kind !== "name") return [];
    const found = importAt(tokens, index)?.statement;
    if (found) return [{ ...found.specifierSpan, specifier: found.specifier }];
    if ((token.text !== "import" && token.text !== "require") || tokenAt(tokens, index + 1).text !== "(") return [];
    const argument = tokenAt(tokens, index + 2);
    const specifier = stringValue(argument);
    const isWhole = [")", ","].includes(tokenAt(tokens, index + 3).text);
    return specifier !== null && isWhole ? [{ start: argument.start, end: argument.end, specifier }] : [];
  });
}

/** The `import` or `export … from` statement that starts at a token, and the index after it. */
export function importAt(tokens: readonly Token[], first: number): { statement: CodeImport; next: number } | null {
  const text = (index: number): string => tokenAt(tokens, index).text;
  const reexport = text(first) === "export";
  if (!reexport && text(first) !== "import") return null;
  const isFrom = (index: number): boolean => text(index) === "from" && tokenAt(tokens, index + 1).kind === "string";

  const bindings: ImportBinding[] = [];
  let at = first + 1;
  if (reexport || tokenAt(tokens, at).kind !== "string") {
    const typeOnly = text(at) === "type" && text(at + 1) !== "," && !isFrom(at + 1);
    if (typeOnly) at++;
    if (!reexport && tokenAt(tokens, at).kind === "name") {
      bindings.push({ imported: "default", local: text(at++), typeOnly });
      if (text(at) === ",") at++;
    }
    if (text(at) === "{") {
      bindings.push(...namedBindings(tokens.slice(at + 1, tokenAt(tokens, at).closer), typeOnly));
      at = skipGroup(tokens, at);
    } else if (text(at) === "*" && text(++at) === "as") {
      bindings.push({ imported: "*", local: exportName(tokenAt(tokens, at + 1)), typeOnly });
      at += 2;
    }
    if (!isFrom(at++)) return null;
  }

  const literal = tokenAt(tokens, at++);
  if ((text(at) === "with" || text(at) === "assert") && text(at + 1) === "{") at = skipGroup(tokens, at + 1);
  if (text(at) === ";") at++;
  const statement: CodeImport = {
    start: tokenAt(tokens, first).start,
    end: tokenAt(tokens, Math.min(at, tokens.length) - 1).end,
    reexport,
    specifier: stringValue(literal) ?? literal.text.slice(1, -1),
    specifierSpan: { start: literal.start, end: literal.end },
    bindings,
  };
  return { statement, next: at };
}

function namedBindings(tokens: readonly Token[], allTypes: boolean): ImportBinding[] {
  const entries: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === ",") entries.push([]);
    else entries.at(-1)?.push(token);
  }
  return entries
    .filter((entry) => entry.length > 0)
    .map((entry) => {
      // `a` and `a as b` have an odd length, so an even one starts with the modifier `type`.
      const isType = entry.length % 2 === 0;
      const imported = exportName(tokenAt(entry, isType ? 1 : 0));
      return { imported, local: exportName(tokenAt(entry, entry.length - 1)), typeOnly: allTypes || isType };
    });
}

function exportName(token: Token): string {
  return stringValue(token) ?? token.text;
}
