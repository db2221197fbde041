import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { withLineEnds } from "../../src/playground/line-ends.js";
import { readLink, writeLink, type Link } from "../../src/playground/link.js";

const LINK: Link = {
  files: [
    { name: "a.fex", text: '#extends "./b.fex" // é 😀', imports: [{ specifier: "./b.fex", file: 1 }] },
    { name: "b.fex", text: "B = .*", imports: [] },
  ],
  start: "B",
  input: "half a pair: \ud83d\n\0",
  lineEnd: "\r\n",
  view: "trace",
};

const fragmentOf = (value: unknown) => `v1.${deflateSync(JSON.stringify(value)).toString("base64url")}`;

test("a link holds the state in characters that need no escape", async () => {
  const fragment = await writeLink(LINK);
  expect(fragment).toMatch(/^v1\.[\w-]+$/);
  expect(await readLink(fragment)).toEqual(LINK);
});

test("links that were shared keep their format", async () => {
  expect(await readLink(fragmentOf(LINK))).toEqual(LINK);
});

test.for([
  ["no version", "heading"],
  ["no base64", "v1.%%%"],
  ["its end missing", fragmentOf(LINK).slice(0, -8)],
  ["no object", fragmentOf(null)],
  ["no file", fragmentOf({ ...LINK, files: [] })],
  ["a file without a name", fragmentOf({ ...LINK, files: [{ name: "", text: "", imports: [] }] })],
  ["an unknown view", fragmentOf({ ...LINK, view: "constructor" })],
  ["a number as its input", fragmentOf({ ...LINK, input: 1 })],
  ["too much in it", fragmentOf({ ...LINK, padding: " ".repeat(9_000_000) })],
])("a link with %s is refused", async ([, fragment]) => {
  await expect(readLink(fragment!)).rejects.toThrow("This link is damaged.");
});

test("no link is made that could not be read", async () => {
  await expect(writeLink({ ...LINK, input: " ".repeat(9_000_000) })).rejects.toThrow("too large for a link");
});

test("offsets in an input with CRLF lead back to the editor's", () => {
  const { text, inEditor } = withLineEnds("a\nb\n\nc", "\r\n");
  expect(text).toBe("a\r\nb\r\n\r\nc");
  const spans = [..."abc"].map((letter) => ({ start: text.indexOf(letter), end: text.indexOf(letter) + 1 }));
  expect(spans.map(inEditor).map(({ start, end }) => "a\nb\n\nc".slice(start, end))).toEqual([..."abc"]);
});
