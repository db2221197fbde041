export function words(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

/** No variable of strict code can have these names. */
export const RESERVED_WORDS = words(`
  arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public
  return static super switch this throw true try typeof var void while with yield
`);

export function isVariableName(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) && !RESERVED_WORDS.has(name);
}

/** Everything that could be a variable's name, even in strings and comments. */
export function wordsIn(text: string): string[] {
  const decoded = text.replace(/\\u(?:([\da-f]{4})|\{([\da-f]+)\})/gi, (escape, short?: string, long?: string) => {
    const code = parseInt(short ?? long!, 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : escape;
  });
  const found = decoded.match(/[$_\p{ID_Start}][$\u200c\u200d\p{ID_Continue}]*/gu) ?? [];
  return found.filter((word) => !RESERVED_WORDS.has(word) || word === "arguments" || word === "eval");
}
