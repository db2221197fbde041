import { expect, test } from "vitest";
import { readNotation, spanInText } from "../src/tools/notation.js";

test.for([
  ["bytes", "0a F", "is alone", "F"],
  ["bytes", "0 a", "is alone", "0"],
  ["bytes", "0x0a", '"x" is no hex digit', "x"],
  ["bytes", "0a😀", '"😀" is no hex digit', "😀"],
  ["tokens", ' {"a": 1}', "are a JSON array", ""],
  ["tokens", '["a,]", [1, 2], b ]', "not valid JSON", "b"],
  ["tokens", '["a", "b]', "not valid JSON", '"b'],
  ["tokens", "[1,, 2]", "is missing", ""],
  ["tokens", "[1, 2,]", "is missing", ""],
  ["tokens", "[1", 'ends with "]"', ""],
  ["tokens", "[1] [2]", 'ends with "]"', ""],
])("%s: %j is refused at its fault", ([kind, text, message, marked]) => {
  const fault = readNotation(text, kind);
  expect([fault.message, text.slice(fault.start, fault.end)]).toEqual([expect.stringContaining(message), marked]);
});

test("a span of the input is found in its text", () => {
  const marked = (text: string, kind, start: number, end: number) => {
    const span = spanInText(text, kind)({ start, end });
    return `${text.slice(0, span.start)}<${text.slice(span.start, span.end)}>${text.slice(span.end)}`;
  };
  expect(marked("0001\n 02 03 ", "bytes", 1, 3)).toBe("00<01\n 02> 03 ");
  expect(marked("00 01 ", "bytes", 2, 2)).toBe("00 01<> ");
  expect(marked('[ "a,\\"", {"b": [1, 2]} , 3]', "tokens", 1, 2)).toBe('[ "a,\\"", <{"b": [1, 2]}> , 3]');
  expect(marked("[1 ]", "tokens", 1, 1)).toBe("[1 <>]");
});
