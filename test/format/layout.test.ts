import { format, type Options } from "prettier";
import { describe, expect, test } from "vitest";
import plugin from "../../src/node/prettier.js";
import { meaningOf } from "./meaning.js";

/** The input, and the output if that differs, at a width of 40. */
type Example = [input: string, output?: string, options?: Options];

function examples(filepath: string, all: Record<string, Example>) {
  test.for(Object.entries(all))("%s", async ([, [input, output = input, options]]) => {
    const formatted = (text: string) => format(text, { filepath, plugins: [plugin], printWidth: 40, ...options });
    expect(await formatted(input)).toBe(`${output}\n`);
    expect(await formatted(output)).toBe(`${output}\n`);
    expect(meaningOf(output, filepath)).toEqual(meaningOf(input, filepath));
  });
}

describe("rules", () =>
  examples("g.fex", {
    "one line if it fits": ["A\n  = a\n    b", "A = a b"],
    "spaces between tokens": [
      "A <X,Y>'n'->T=@ l : $ a * ( b/c ) |1 .. ,d|^ 'm'",
      "A<X, Y> 'n' -> T = @l:$a* (b / c)|1.., d|^'m'",
      { printWidth: 80 },
    ],
    "the type and the fields of tokens": [
      "#input tokens < T > ( {text:f} );\nA = .",
      "#input tokens<T>({ text: f })\nA = .",
    ],
    "spaces that matter": ['A = a . b a.b "a" i "a"i T< -1 >', 'A = a . b a.b "a" i "a"i T<-1>'],
    "a long choice": [
      "A = first second / third fourth / fifth sixth",
      "A\n  = first second\n  / third fourth\n  / fifth sixth",
    ],
    "a choice that its author broke": ["A = a b /\n c / d", "A\n  = a b\n  / c\n  / d"],
    "a list of words keeps its lines": ["A\n  = a / b\n  / c / d"],
    "a long list of words fills lines": [
      "A = aa/bb/cc/dd/ee/ff/gg/hh/ii/jj",
      "A\n  = aa / bb / cc / dd / ee / ff / gg\n  / hh / ii / jj",
    ],
    levels: ["E = #left E a E / E b E / #right c E", "E\n  = #left  E a E\n  /        E b E\n  / #right c E"],
    "a long sequence keeps its author's breaks": [
      "A = first\n second third fourth fifth sixth seventh => Node",
      "A\n  = first\n    second third fourth fifth sixth\n    seventh => Node",
    ],
    "long parentheses": [
      "A = x:(first second third / fourth fifth sixth)*",
      "A\n  = x:(\n        first second third\n      / fourth fifth sixth\n    )*",
    ],
    "long arguments": [
      "A = Template<first second third, fourth fifth>",
      "A\n  = Template<\n      first second third,\n      fourth fifth\n    >",
    ],
    "a class that fits nowhere": [`A = [${"a-z".repeat(20)}]`],
    attributes: ["#complete({tag:'t'})\n#token   #memo A = a", '#complete({ tag: "t" })\n#token #memo A = a'],
    "empty lines and semicolons": ["\n\nA = a; B = b;;\n\n\n\nC = c\n\n", "A = a\nB = b\n\nC = c"],
    "a type on one line": ["A->{a:1}|B=a", "A -> { a: 1 } | B = a"],
    "a type of several lines": ["A ->\n    | B\n    | C\n  = a"],
    tabs: ["A = a\n/ b", "A\n\t= a\n\t/ b", { useTabs: true }],
    declarations: [
      `#extends"x";import a,{b as c,}from"y";import*as d from"z"\n#options{a?:1}#state{b:2};#nodes{type:"k",}`,
      `#extends "x"\nimport a, { b as c } from "y"\nimport * as d from "z"\n#options { a?: 1 }\n#state { b: 2 }\n#nodes { type: "k" }`,
    ],
    "a long import": [
      'import { First, Second, Third } from "./other.fex"',
      'import {\n  First,\n  Second,\n  Third,\n} from "./other.fex"',
    ],
  }));

describe("comments", () =>
  examples("g.fex", {
    "alone in a file": ["\n// a\n\n\n/* b */ /* c */", "// a\n\n/* b */ /* c */"],
    "around rules": ["// a\n\n// About A\nA = a // b\n/* About B */ B = b\n\n//> 1 ==> 2"],
    "within a line": ["A = a /* 1 */ (/* 2 */ b /* 3 */) c"],
    "behind a sign at the end of a line": [
      "A = // 1\n a / // 2\n b /\n // 3\n c",
      "A // 1\n  = a // 2\n  / b\n  // 3\n  / c",
    ],
    "in brackets": ["A\n  = ( // 1\n      a\n      // 2\n    )*"],
    "before an action": ["A = a // 1\n{ return 1 }", "A\n  = a // 1\n    { return 1 }"],
    "below a rule": ["A\n  = a\n  / b\n  // / c\n\nB = b"],
    "of several lines": ["    /**\n     * A\n     */\n    A = a", "/**\n * A\n */\nA = a"],
    "fex-ignore before a semicolon": ["A\n  = a\n  // fex-ignore unused-rule\n  ;\nB = b"],
    "prettier-ignore": ["// prettier-ignore\nA   =  a {x}\nB\n  = b\n  // prettier-ignore\n  / c   d"],
  }));

describe("code", () =>
  examples("g.fex", {
    "short blocks": ["A = &{return a;} b|{return 1}| {}", "A = &{ return a } b|{ return 1 }| {}"],
    "a long action": [
      "A = a { return first + second + third + 1 }",
      "A\n  = a {\n      return first + second + third + 1;\n    }",
    ],
    "statements behind a short rule": ["A = a { f(); g() }", "A = a {\n  f();\n  g();\n}"],
    "a block that its author broke": ["A\n  = a {\n      f();\n    }"],
    "module and per-parse code": ["{{let a;let b}}{let c;let d}", "{{\nlet a;\nlet b;\n}}\n{\n  let c;\n  let d;\n}"],
    "semicolons that matter": ["A = a { while (f()); } / b { 3; }"],
    "template literals": ["A = a {f(); `x  \n y`}", "A = a {\n  f();\n  `x  \n y`;\n}"],
    "tagged templates": ["A = a { return css`a{b:c}` }"],
    "line continuations": ['A = a {\n  return "x\\\n y";\n}'],
    "quoted fields": ["A = a=>N{'b':1,c}", 'A = a => N { "b": 1, c }'],
    "what prettier would turn into a call": ["A = a { f((a<b), (c>(d|e))) }"],
    "prettier's options": ['A = a { f("x"); g() }', "A = a {\n  f('x')\n  g()\n}", { semi: false, singleQuote: true }],
    "embedded formatting turned off": ["A=a {f( )}", "A = a {f( )}", { embeddedLanguageFormatting: "off" }],
  }));

describe("Peggy", () =>
  examples("g.pegjs", {
    "short blocks keep their semicolon": ["A = a {return 1}", "A = a { return 1; }"],
    "module code is indented": ["{{let a;let b}}", "{{\n  let a;\n  let b;\n}}"],
    "per-parse code that starts with a block": ["{{a} b}\nA = a", "{\n  {\n    a;\n  }\n  b;\n}\nA = a"],
    "braces in strings and comments": ["A = a { return '{' /*}*/ }", 'A = a { return "{"; /*}*/ }'],
    "a line comment before the brace": ["A = a { f() // c }", "A = a {\n  f(); // c\n}"],
    "code that looks like TypeScript": ["A = a { return a < b > (c) }"],
    "a semicolon before a long comment": ["A = a; /* 1\n2 */\nB = b"],
  }));
