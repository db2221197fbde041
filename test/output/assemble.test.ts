import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { assemble, originOf } from "../../src/codegen/assembly/assemble.js";
import { Fragments, PLACEHOLDER_MARK, type Fragment } from "../../src/codegen/assembly/fragments.js";
import { encodeSourceMap, mappingsOf } from "../../src/codegen/assembly/source-map.js";
import { sourceFile } from "../../src/ir/source.js";

/** Puts one fragment where the skeleton has `@`. */
function splice(skeleton: string, fragment: Fragment) {
  const fragments = new Fragments();
  return assemble({ text: skeleton.replace("@", fragments.add(fragment)), fragments: fragments.list });
}

describe("assemble", () => {
  test.each<[Fragment["form"], string, string, string]>([
    ["inline", "let a: @ = 1;", "number", "let a: number = 1;"],
    ["inline", "let a: @ = 1;", "number // why", "let a: number // why\n = 1;"],
    ["inline", "(): @ => a;", '"a//b"', '(): "a//b" => a;'],
    ["body", "() => {\n  @;\n};", " return `a\n b` ", "() => { return `a\n b` };"],
    ["body", "() => {\n  @;\n};", " return 1 // one ", "() => { return 1 // one \n};"],
    ["body", "a = {\n  @,\n};", " b: 1 ", "a = { b: 1 };"],
    ["statements", "@;\nconst b = 2;", "\n  const a = 1\n", "  const a = 1\nconst b = 2;"],
    ["statements", "@; const b = 2;", " const a = 1 // one ", "const a = 1 // one\n const b = 2;"],
    ["statements", "@;\n[b] = c;", "const a = 1", "const a = 1\n;\n[b] = c;"],
    ["statements", "@;\n// note\n(b)();", "const a = 1 // ;", "const a = 1 // ;\n;\n// note\n(b)();"],
    ["statements", "@;\n[b] = c;", "const a = 1;", "const a = 1;\n[b] = c;"],
  ])("%s in %j: %j", (form, skeleton, text, wanted) => {
    expect(splice(skeleton, { form, text }).text).toBe(wanted);
  });

  test("a fragment that looks like a placeholder stays text", () => {
    const text = `"${PLACEHOLDER_MARK}0${PLACEHOLDER_MARK} $&"`;
    expect(splice("f(@);", { form: "inline", text }).text).toBe(`f(${text});`);
  });
});

describe("origins", () => {
  const file = sourceFile("a.fex", "S = x {\r\n  return first + second }");
  const place = { file, start: 7, end: 33 };
  const text = file.text.slice(place.start, place.end);

  test("copied text maps word by word, and generated text to nothing", () => {
    const assembly = splice("const f = () => { @; }; g();", { form: "body", text, origin: { place, copied: true } });
    const map = new TraceMap(encodeSourceMap(mappingsOf(assembly), "a.ts", ({ path }) => path));
    const line = assembly.text.split("\n")[1]!;
    const at = (word: string) => originalPositionFor(map, { line: 2, column: line.indexOf(word) });
    expect(at("first")).toMatchObject({ source: "a.fex", line: 2, column: 9 });
    expect(at("second")).toMatchObject({ source: "a.fex", line: 2, column: 17 });
    expect(at("g()").source).toBeNull();
    expect(map.sourcesContent).toEqual([file.text]);
  });

  test("text that is not copied stands for its whole place", () => {
    const assembly = splice("f(@);", { form: "inline", text: "a.b", origin: { place, copied: false } });
    expect([1, 2, 4, 5].map((offset) => originOf(assembly, offset))).toEqual([undefined, place, place, undefined]);
  });
});
