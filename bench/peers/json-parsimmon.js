import P from "parsimmon";
import { decodeString, NUMBER, STRING, toObject } from "./json-values.js";

const space = P.regexp(/[ \t\n\r]*/);
const mark = (text) => P.string(text).skip(space);
const list = (open, item, close) => item.sepBy(mark(",")).wrap(mark(open), mark(close));

const string = P.regexp(STRING).map(decodeString).skip(space);
const value = P.lazy(() =>
  P.alt(
    string,
    P.regexp(NUMBER).map(Number).skip(space),
    list("{", P.seq(string.skip(mark(":")), value), "}").map(toObject),
    list("[", value, "]"),
    mark("true").result(true),
    mark("false").result(false),
    mark("null").result(null),
  ),
);
const document = space.then(value);

export const parse = (text) => document.tryParse(text);
