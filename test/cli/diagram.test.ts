import { expect, test } from "vitest";
import { project, succeeds } from "./project.js";

const GRAMMAR = `// About the file.

// A list
// of items.
List = "[" Item|2..3, ","| "]" // Behind a rule.
/**
 * One item.
 */
#token Item "an item" = !"x" [a-z] / Wrap<List> / %label<%nat, "n">
Wrap<Item> = "(" Item ")"
`;

const textsOf = (svg: string) =>
  [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, text]) =>
    text!.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
  );

test("the page has each rule with its comment, linked to the others", () => {
  const { fex, read } = project({ "g.fex": GRAMMAR });
  expect(fex("diagram", "g.fex", "-o", "g.html")).toEqual(succeeds(""));
  const sections = read("g.html").split("<section").slice(1);
  const summary = sections.map((section) => ({
    comment: /<p>([^<]*)/.exec(section)?.[1],
    texts: textsOf(section),
    links: [...section.matchAll(/href="#(\w+)"/g)].map(([, name]) => name),
  }));
  expect(summary).toEqual([
    { comment: "A list\nof items.", texts: ["[", "Item", ",", "2 to 3", "]"], links: ["Item", "Item"] },
    { comment: "One item.", texts: ["not ahead", "x", "[a-z]", "Wrap<List>", "%nat"], links: ["Wrap", "List"] },
    { comment: undefined, texts: ["(", "Item", ")"], links: ["Item"] },
  ]);
});

test("one rule is an SVG file with its own style", () => {
  const { stdout } = project({ "g.fex": GRAMMAR }).fex("diagram", "g.fex", "Wrap");
  expect(stdout).toMatch(/^<svg [^>]*xmlns="http:\/\/www.w3.org\/2000\/svg"[^]*<style>[^]*<\/svg>\n$/);
  expect(textsOf(stdout)).toEqual(["(", "Item", ")"]);
});

test("alternatives start one below the other, nested ones too, and a parameter looks like no rule", () => {
  const { stdout } = project({ "g.fex": 'T<P> = "a" "b" "c" / x:("d" / P) { return x }' }).fex("diagram", "g.fex", "T");
  const boxes = [...stdout.matchAll(/<g class="(\w+)">[^]*?<rect x="([\d.]+)"/g)].map(([, kind, x]) => ({ kind, x }));
  expect(boxes.map(({ kind }) => kind)).toEqual(["literal", "literal", "literal", "literal", "parameter"]);
  expect([boxes[3]!.x, boxes[4]!.x]).toEqual([boxes[0]!.x, boxes[0]!.x]);
});

test("markup stays text", () => {
  const grammar = `// <b>comment</b> &amp;\nA "<b>name" = "</svg><b>\\0" [<b>] &{ return "<b>" } %/<b>/`;
  const { stdout } = project({ "<b>.fex": grammar }).fex("diagram", "<b>.fex");
  expect(stdout).not.toMatch(/<b>|&amp;|<script/);
  expect(textsOf(stdout)).toEqual(["</svg><b>\\u{0}", "[<b>]", 'if "<b>"', "%/<b>/"]);
});
