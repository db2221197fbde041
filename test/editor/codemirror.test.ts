/** The language on a state, without a DOM. */
import { readFileSync } from "node:fs";
import { CompletionContext, type CompletionResult, type CompletionSource } from "@codemirror/autocomplete";
import { foldable, getIndentation, matchBrackets, syntaxTree, syntaxTreeAvailable } from "@codemirror/language";
import { Compartment, EditorState } from "@codemirror/state";
import { classHighlighter, highlightTree, styleTags, tags } from "@lezer/highlight";
import { describe, expect, test } from "vitest";
import { diagnosticsOf, language, treeOf, type TreeParser } from "../../src/editor/codemirror/index.js";
import { highlightsIn } from "../../src/editor/highlights.js";
import { load, loadSync } from "../../src/node/index.js";
import { loadExample } from "../examples/examples.js";

const [lua, json, outline] = [await loadExample("lua"), await loadExample("json"), await loadExample("outline")];
const peggyJson = await load(readFileSync("node_modules/pegjs/examples/json.pegjs", "utf8"), {
  filename: "json.pegjs",
});

const stateOf = (parser: TreeParser<never>, doc: string, options = {}) =>
  EditorState.create({ doc, extensions: language(parser, options) });

function styles(state: EditorState, from?: number, to?: number) {
  const found: string[] = [];
  const put = (start: number, end: number, classes: string) =>
    found.push(`${state.sliceDoc(start, end)}:${classes.replaceAll("tok-", "")}`);
  highlightTree(syntaxTree(state), classHighlighter, put, from, to);
  return found;
}

/** The text as it shows with each foldable line folded, from that line to the end of the fold's last. */
function folds(parser: TreeParser<never>, text: string) {
  const state = stateOf(parser, text);
  return Array.from({ length: state.doc.lines }, (_, i) => state.doc.line(i + 1)).flatMap(({ from, to }) => {
    const fold = foldable(state, from, to);
    return fold ? `${text.slice(from, fold.from).trim()}…${text.slice(fold.to, state.doc.lineAt(fold.to).to)}` : [];
  });
}

function complete(state: EditorState, explicit = false, pos = state.doc.length) {
  const [source] = state.languageDataAt<CompletionSource>("autocomplete", pos);
  return source!(new CompletionContext(state, pos, explicit)) as CompletionResult | null;
}

const labels = (...args: Parameters<typeof complete>) => complete(...args)?.options.map(({ label }) => label);

const partnerOf = (state: EditorState, at: number, direction: 1 | -1 = 1) => {
  const match = matchBrackets(state, at, direction);
  return match?.matched ? match.end!.from : undefined;
};

test("a parser without parseTree is refused", () => {
  expect(() => language({} as TreeParser)).toThrow("--with tree");
});

describe("the tree", () => {
  test("has the grammar's names, and Lezer's errors", () => {
    const state = stateOf(json, "[1 true");
    expect(String(syntaxTree(state))).toMatch(/^Value\(bracket,Value\(Number.*⚠/);
    expect(syntaxTreeAvailable(state)).toBe(true);
    expect(treeOf(state)!.root.type).toBe("Value");
    expect(treeOf(EditorState.create())).toBeUndefined();
    expect(syntaxTree(stateOf(json, "")).length).toBe(0);
  });

  test("follows several changes at once, and leaves the old state as it was", () => {
    const before = stateOf(lua, "x = 1\r\ny = 2\r\n");
    const { state } = before.update({
      changes: [
        { from: 0, insert: "do\r\n" },
        { from: 10, to: 11, insert: "'a' end" },
      ],
    });
    expect(treeOf(state)!.text).toBe("do\nx = 1\ny = 'a' end\n");
    expect(String(syntaxTree(state))).toBe(String(syntaxTree(stateOf(lua, state.doc.toString()))));
    expect(styles(before)).toContain("2:number");
  });

  test("follows a change of language", () => {
    const slot = new Compartment();
    const before = EditorState.create({ doc: "x = ", extensions: slot.of(language(json)) });
    const { state } = before.update({ effects: slot.reconfigure(language(lua)), changes: { from: 4, insert: "1" } });
    expect([syntaxTree(state).type.name, diagnosticsOf(state)]).toEqual(["Chunk", []]);
  });

  test("is made outside an editor too, also of ranges", () => {
    const { parser } = language(json).language;
    expect(
      String(
        parser.parse(
          "> [1,\n> 2]",
          [],
          [
            { from: 2, to: 6 },
            { from: 8, to: 10 },
          ],
        ),
      ),
    ).toBe(String(parser.parse("[1,2]")));
  });

  test("gets the parse options", () => {
    const parser = loadSync("A = `a`\nB = `b`", { allowedStartRules: ["A", "B"] });
    expect(diagnosticsOf(stateOf(parser, "b", { parseOptions: { startRule: "B" } }))).toEqual([]);
  });

  test("leaves indentation to the line before", () => {
    expect(getIndentation(stateOf(lua, "do\n  x()\n\nend"), 9)).toBeNull();
  });
});

describe("highlighting", () => {
  test("uses the standard tags", () => {
    expect(styles(stateOf(lua, 'local s = "a" + 1 -- b'))).toEqual([
      "local:keyword",
      "=:operator",
      '"a":string',
      "+:operator",
      "1:number",
      "-- b:comment",
    ]);
  });

  test("takes a Peggy grammar's words for keywords, and its rules can be styled", () => {
    const props = [styleTags({ "string!": tags.string })];
    expect(styles(stateOf(peggyJson, '{"a": null}', { props }))).toEqual(
      expect.arrayContaining(['"a":string', "null:keyword"]),
    );
  });

  test("prefers a style of the options where that applies", () => {
    const props = [styleTags({ "Member/String": tags.propertyName, null: tags.atom })];
    expect(styles(stateOf(json, '{"a": "b", "c": null}', { props }))).toEqual(
      expect.arrayContaining(['"a":propertyName', '"b":string', '"c":propertyName', "null:atom"]),
    );
  });

  test("goes deeper than the stack", () => {
    const state = stateOf(lua, `x = 1${" + 2".repeat(10_000)}`);
    expect(styles(state, 4, 9)).toEqual(["1:number", "+:operator", "2:number"]);
  });

  test("is also there without CodeMirror", () => {
    expect([...highlightsIn(json.parseTree("[1, true, 2]"), { start: 3, end: 6 })]).toEqual([
      { start: 4, end: 8, type: "keyword" },
    ]);
  });
});

describe("folding", () => {
  test("takes blocks, brackets and comments, but no list of statements", () => {
    const text = `a()
b()
--[[ one
two ]]
function f(a,
    b)
  local t = { -- fields
    1,
  }
  if a then
    x()
    y()
  else
    while b do
      z()
    end
  end
end`;
    expect(folds(lua, text)).toEqual([
      "--[[ one…",
      "function f(a,…end",
      "local t = { -- fields…}",
      "if a then…",
      "else…",
      "while b do…end",
    ]);
  });

  test.each([
    ["fex", json],
    ["Peggy", peggyJson],
  ])("takes the brackets of a %s grammar", (_, parser) => {
    expect(folds(parser, '\n{\n "a": [\n  1\n ], "b": [1,\n 2],\n "c": [\n ]\n}\n')).toEqual([
      "{…}",
      '"a": […], "b": [1,',
      '], "b": [1,…],',
    ]);
  });

  test("takes indented blocks", () => {
    expect(folds(outline, "A\n  b\n    c\n  d\n")).toEqual(["A…", "b…"]);
  });

  test("goes on after an error", () => {
    expect(folds(lua, "x = = 1\ndo\n  y(\nend\n")).toContain("do…end");
  });
});

describe("brackets", () => {
  test("are matched both ways, past those in strings", () => {
    const state = stateOf(lua, 'f(")", (1))');
    expect([partnerOf(state, 1), partnerOf(state, 11, -1), partnerOf(state, 7)]).toEqual([10, 1, 9]);
  });

  test("are matched if each has a rule or a token of its own", () => {
    expect(partnerOf(stateOf(peggyJson, '[ ["]"] ]'), 0)).toBe(8);
    const parser = loadSync('S = Open S* Close\n#token Open = "("\n#token Close = ")"');
    expect(partnerOf(stateOf(parser, "(())"), 0)).toBe(3);
  });

  test("are not matched with one that is missing", () => {
    expect(matchBrackets(stateOf(json, "[[1]"), 0, 1)?.matched).toBe(false);
  });
});

describe("errors", () => {
  test("are led by their summaries, and mark a whole word", () => {
    const text = "x = 1\nlocal end\ny = = 2";
    const { errors } = lua.parseTree(text);
    const found = diagnosticsOf(stateOf(lua, text));
    expect(found.map(({ from, to }) => text.slice(from, to))).toEqual(["end", "="]);
    expect(found.map(({ message }) => message.split("\n")[0])).toEqual(errors.map(({ summary }) => summary));
  });

  test("name a bracket that is still open", () => {
    expect(diagnosticsOf(stateOf(json, "[\n1"))).toMatchObject([
      { from: 3, to: 3, severity: "error", message: expect.stringContaining('The "[" of line 1 is still open.') },
    ]);
  });

  test("of a Peggy grammar have its message", () => {
    expect(diagnosticsOf(stateOf(peggyJson, "[1,]"))).toMatchObject([
      { from: 3, message: expect.stringMatching(/^Expected/) },
    ]);
  });
});

describe("completion", () => {
  test("finishes a word, and offers the rest only when asked", () => {
    expect(complete(stateOf(lua, "if a th"))).toMatchObject({ from: 5, options: [{ label: "then", type: "keyword" }] });
    expect(labels(stateOf(json, "["))).toBeUndefined();
    expect(labels(stateOf(json, "["), true)).toEqual(expect.arrayContaining(["]", "true"]));
  });

  test("finishes the word that ends a block", () => {
    expect(labels(stateOf(lua, "do\n  x = 1\nen"))).toEqual(["end"]);
  });

  test("keeps quiet after a whole word, and in comments and strings", () => {
    for (const text of ["if a then else", "-- wh"]) expect(labels(stateOf(lua, text))).toBeUndefined();
    expect(labels(stateOf(json, '["a tr"]'), false, 6)).toBeUndefined();
  });

  test("passes on the grammar's hints", () => {
    const parser = loadSync(
      'S = File\n#complete({ tag: "file", score: 2, description: "d", values: (o) => o.files }) File = %ident',
    );
    expect(complete(stateOf(parser, "n", { parseOptions: { files: ["notes"] } }))?.options).toEqual([
      { label: "notes", type: "file", boost: 2, detail: "d" },
    ]);
  });

  test.each(["[1 2, 3, 4, tr", '{"a": , "b": [1, @@ 2, tr', '{"a" 1, "b": tr'])(
    "goes on after the errors of %s",
    (text) => {
      expect(complete(stateOf(json, text))).toMatchObject({ from: text.length - 2, options: [{ label: "true" }] });
    },
  );

  test("goes on where the grammar's own recovery has lost a block", () => {
    expect(labels(stateOf(lua, "if a == then\n x() el"))).toEqual(["else", "elseif"]);
  });

  test("offers the text's words for a parser without complete", () => {
    expect(labels(stateOf({ parseTree: lua.parseTree }, "local total = 1\nx = to"))).toContain("total");
    expect(labels(stateOf({ parseTree: lua.parseTree }, "local total = 1\n-- to"))).toBeUndefined();
  });
});

describe("in a long text", () => {
  const items = '{"a": [1, true]},\n'.repeat(3000);
  const text = `{"first": [${items}0], "second": [\n${items}0]}`;

  test("a keystroke parses, visits and completes only a little of it", () => {
    const work = { parsed: 0, visits: 0, completed: 0 };
    const counting = (tree: ReturnType<TreeParser["parseTree"]>): typeof tree => ({
      text: tree.text,
      root: tree.root,
      get errors(): never {
        throw new Error("The errors were read.");
      },
      nodeAt: (offset) => (work.visits++, tree.nodeAt(offset)),
      edit: (edits) => counting(tree.edit(edits)),
    });
    const before = stateOf(
      {
        parseTree: (input) => ((work.parsed += input.length), counting(json.parseTree(input))),
        complete: (input) => ((work.completed += input.length), json.complete(input)),
      },
      text,
    );
    Object.assign(work, { parsed: 0, visits: 0 });

    const at = text.indexOf("true", text.length * 0.8);
    const { state } = before.update({ changes: { from: at, to: at + 4, insert: "null" } });
    const line = state.doc.lineAt(at);
    expect(styles(state, line.from, line.to)).toContain("null:keyword");
    expect(foldable(state, line.from, line.to)).toBeNull();
    expect(partnerOf(state, line.from)).toBe(line.to - 2);
    expect(complete(state, false, at + 2)).toMatchObject({ from: at, options: [{ label: "null" }] });
    expect(work.parsed).toBe(0);
    expect(work.visits).toBeLessThan(1000);
    expect(work.completed).toBeLessThan(1000);
  });

  test("a long list has all its items, its brackets and its fold", () => {
    const state = stateOf(json, text);
    const opener = text.indexOf("[\n");
    const line = state.doc.lineAt(opener);
    expect(styles(state).filter((style) => style === "true:keyword")).toHaveLength(6000);
    expect(partnerOf(state, opener)).toBe(text.length - 2);
    expect(foldable(state, line.from, line.to)).toEqual({ from: opener + 1, to: text.length - 2 });
  });
});
