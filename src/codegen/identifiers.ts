/** The identifiers in the generator's own text, which holds none of the grammar's code. */
import jsTokens from "js-tokens";

/** Shows each token's text, and whether it is a name that does not follow a dot. */
function scan(text: string, see: (token: string, isName: boolean) => void): void {
  let isAfterDot = false;
  for (const { type, value } of jsTokens(text)) {
    see(value, type === "IdentifierName" && !isAfterDot);
    if (type !== "WhiteSpace" && type !== "LineTerminatorSequence")
      isAfterDot = type === "Punctuator" && (value === "." || value === "?.");
  }
}

export function identifiersIn(text: string): Set<string> {
  const names = new Set<string>();
  scan(text, (token, isName) => isName && names.add(token));
  return names;
}

/** Renames the tokens that `identifiersIn` lists, and keeps every other character. */
export function renameIdentifiers(text: string, renames: ReadonlyMap<string, string>): string {
  let result = "";
  scan(text, (token, isName) => (result += (isName && renames.get(token)) || token));
  return result;
}

/** A comment, a string, a regular expression, a member or a name. Rules hold no division, and escape any quote in a class. */
const RULE_TOKEN =
  /\/\/.*|\/\*.*?\*\/|"[^"\\]*(?:\\.[^"\\]*)*"|\/[^/\\]*(?:\\.[^/\\]*)*\/|\.{3}|\.[\w$]+|([a-z_$][\w$]*)/gi;

/** As `identifiersIn`, but quicker, and only for the text of rules, which is long and simple. */
export function identifiersInRules(text: string): string[] {
  const names: string[] = [];
  for (let token; (token = RULE_TOKEN.exec(text));) if (token[1]) names.push(token[1]);
  return names;
}
