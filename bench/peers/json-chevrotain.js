/** In Chevrotain's quickest form: embedded actions, one parser instance, offsets only, and cached alternatives. */
import { createToken, EmbeddedActionsParser, Lexer } from "chevrotain";
import { decodeString, NUMBER, STRING, toObject } from "./json-values.js";

const PATTERNS = {
  string: STRING,
  number: NUMBER,
  comma: ",",
  colon: ":",
  openObject: "{",
  closeObject: "}",
  openArray: "[",
  closeArray: "]",
  true: "true",
  false: "false",
  null: "null",
};
const tokens = Object.fromEntries(
  Object.entries(PATTERNS).map(([name, pattern]) => [name, createToken({ name, pattern })]),
);
const space = createToken({ name: "space", pattern: /[ \t\n\r]+/, group: Lexer.SKIPPED });
const vocabulary = [space, ...Object.values(tokens)];

class JsonParser extends EmbeddedActionsParser {
  constructor() {
    super(vocabulary);
    const constant = (token, value) => ({ ALT: () => (this.CONSUME(token), value) });
    const alternatives = [
      { ALT: () => decodeString(this.CONSUME(tokens.string).image) },
      { ALT: () => Number(this.CONSUME(tokens.number).image) },
      { ALT: () => this.SUBRULE(this.object) },
      { ALT: () => this.SUBRULE(this.array) },
      constant(tokens.true, true),
      constant(tokens.false, false),
      constant(tokens.null, null),
    ];
    this.RULE("value", () => this.OR(alternatives));
    this.RULE("member", () => {
      const key = decodeString(this.CONSUME(tokens.string).image);
      this.CONSUME(tokens.colon);
      return [key, this.SUBRULE(this.value)];
    });
    this.RULE("object", () => {
      const members = this.list(tokens.openObject, this.member, tokens.closeObject);
      return this.ACTION(() => toObject(members));
    });
    this.RULE("array", () => this.list(tokens.openArray, this.value, tokens.closeArray));
    this.performSelfAnalysis();
  }

  list(open, rule, close) {
    const items = [];
    this.CONSUME(open);
    this.MANY_SEP({ SEP: tokens.comma, DEF: () => items.push(this.SUBRULE(rule)) });
    this.CONSUME(close);
    return items;
  }
}

const lexer = new Lexer(vocabulary, { positionTracking: "onlyOffset", ensureOptimizations: true });
const parser = new JsonParser();

export function parse(text) {
  const lexed = lexer.tokenize(text);
  parser.input = lexed.tokens;
  const value = parser.value();
  const error = lexed.errors[0] ?? parser.errors[0];
  if (error) throw new SyntaxError(error.message);
  return value;
}
