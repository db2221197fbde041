/** Corners of Peggy's behaviour that generated grammars do not reach. Peggy itself says what is right. */
import peggy from "peggy";
import { describe, expect, test } from "vitest";
import { load } from "../src/node/index.js";
import fexAsPeggy from "../src/node/peggy.js";

interface Parser {
  parse(input: string, options: { log: unknown[] }): unknown;
}

type Corner = [title: string, rules: string[], input: string];

function outcomeOf(parser: Parser, input: string) {
  const options = { log: [] };
  try {
    return { value: parser.parse(input, options), options };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return { message: error.message };
  }
}

async function agrees(...[, rules, input]: Corner): Promise<void> {
  const grammar = rules.join("\n");
  const ours = { ...(await load(grammar, { filename: "corner.peggy" })) };
  expect(outcomeOf(ours, input)).toEqual(outcomeOf(peggy.generate(grammar), input));
}

describe("names and scopes", () => {
  test.each<Corner>([
    [
      "labels hide builtins",
      ["{ const all = () => text() }", 'S = text:"a" input:"b" { return [text, input, all()] }'],
      "ab",
    ],
    ["var redeclares a label", ['S = a:"a" { var a = a + "!"; return a }'], "a"],
    ["a label out of scope", ['S = (a:"a") "b" { return typeof a }'], "ab"],
    ["rules named like globals", ["S = Object Array", 'Object = "a"', 'Array = "b"'], "ab"],
    ["a changed location", ['S = "a" { location().start.line = 9; return location() }'], "a"],
    ["var keeps a builtin", ["{ var text, options = options || {} }", 'S = "a" { options.log.push(text()) }'], "a"],
    [
      "a function declared twice",
      ["{ var options; function f() { return 1 } function f() { return 2 } }", 'S = "a" { return f() }'],
      "a",
    ],
    [
      "this in the per-parse block",
      ["{ const self = this; self.two = () => 2 }", 'S = "a" { return [self.two(), typeof self.parse] }'],
      "a",
    ],
    [
      "arguments in the per-parse block",
      ["{ var text; const [source, given] = arguments }", 'S = "a" { return [source, given === options, text()] }'],
      "a",
    ],
    ["positions by internal names", ['S = "a\\nb" { return peg$computePosDetails(peg$currPos) }'], "a\nb"],
  ])("%s", agrees);
});

describe("hidden effects happen again on a second attempt", () => {
  const retried = (title: string, shared: string, code: string): Corner => [
    title,
    [`{ ${shared} }`, 'S = @A "!" / @A "?"', `A = inner:("(" @S ")" / "a") { return [inner, ${code}] }`],
    "(a?)?",
  ];
  test.each([
    retried("a closure", "const next = (() => { let n = 0; return () => n++ })()", "next()"),
    retried("a getter", "const ids = { n: 0, get next() { return this.n++ } }", "ids.next"),
    retried("a global regex", "const letter = /./g", 'letter.exec("abcdefgh")[0]'),
    retried("a default parameter", "const seen = []; const note = (to = seen) => to.push(1)", "note()"),
    retried("a helper under another name", "const bump = (f) => (f.n = (f.n ?? 0) + 1)", "bump(bump)"),
    retried("a regex under another name", "const r = /a/; const bump = (x) => (x.n = (x.n ?? 0) + 1)", "bump(r)"),
    retried(
      "a callback's arguments",
      "const t = [1, 2, 3, 4, 5, 6]",
      "t.find(function () { return arguments[2].shift() })",
    ),
  ])("%s", agrees);
});

describe("an abandoned attempt leaves its changes to an outer label", () => {
  test.each<Corner>([
    ["before any input", ['S = @list:"b"* (("" { list.push(1) }) "x" / "y")'], "y"],
    ["in a lookahead", ['S = @list:"b"* (!(("a" { list.push(1) }) "x") "y")? "a"'], "a"],
    [
      "through a closure",
      ["{ let n = 0 }", 'S = f:("" { return () => n++ }) (("" { f() }) "x" / "y") { return n }'],
      "y",
    ],
  ])("%s", agrees);
});

describe("an empty inverted class", () => {
  test.each<Corner>([
    ["is called any character", ["S = [^]"], ""],
    ["with u takes no lone surrogate", ["S = [^]u* .*"], "a😀\ud800"],
  ])("%s", agrees);
});

test.each(["1+(2)", "1+(", "x"])(
  "a tracer in Peggy's form gets Peggy's events for %j, but for their results",
  async (input) => {
    const grammar = 'Sum = Term ("+" _ Term)* !"x"\nTerm "term" = [0-9] / "(" @Sum ")"\n_ = " "*';
    const eventsOf = ({ parse }) => {
      const tracer = {
        events: [],
        trace({ type, rule, location }) {
          this.events.push({ type, rule, location });
        },
      };
      try {
        parse(input, { tracer, grammarSource: "in" });
      } catch (error) {
        tracer.events.push(error.message);
      }
      return tracer.events;
    };
    const wanted = eventsOf(peggy.generate(grammar, { trace: true }));
    expect(wanted.length).toBeGreaterThan(3);
    expect(eventsOf(fexAsPeggy.generate(grammar, { trace: true }))).toEqual(wanted);
  },
);
