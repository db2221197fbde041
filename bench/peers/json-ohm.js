import { grammar } from "ohm-js";
import { decodeString, toObject } from "./json-values.js";

const json = grammar(String.raw`
  Json {
    Value = string | number | Object | Array | constant
    Object = "{" ListOf<Member, ","> "}"
    Member = string ":" Value
    Array = "[" ListOf<Value, ","> "]"
    constant = "true" | "false" | "null"
    string = "\"" (plain | escape)* "\""
    plain = ~("\"" | "\\" | "\x00".."\x1f") any
    escape = "\\" ("\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | codeUnit)
    codeUnit = "u" hexDigit hexDigit hexDigit hexDigit
    number = "-"? whole ("." digit+)? (("e" | "E") ("+" | "-")? digit+)?
    whole = "0" | digit+
    space := " " | "\t" | "\n" | "\r"
  }
`);

const CONSTANTS = { true: true, false: false, null: null };

const valuesOf = (list) => list.asIteration().children.map((child) => child.value());

// Ohm wants a parameter for each child.
const semantics = json.createSemantics().addOperation("value", {
  Object: (_open, members, _close) => toObject(valuesOf(members)),
  Member: (key, _colon, value) => [key.value(), value.value()],
  Array: (_open, items, _close) => valuesOf(items),
  constant: (word) => CONSTANTS[word.sourceString],
  string(_open, _body, _close) {
    return decodeString(this.sourceString);
  },
  number(_sign, _whole, _point, _fraction, _e, _exponentSign, _exponent) {
    return Number(this.sourceString);
  },
});

export function parse(text) {
  const match = json.match(text);
  if (match.failed()) throw new SyntaxError(match.shortMessage);
  return semantics(match).value();
}
