import { expect, test } from "vitest";
import { fails, project, succeeds, SUM } from "./project.js";

test("a sound grammar gets no words", () => {
  const { fex } = project({ "sum.fex": SUM });
  expect(fex("check", "sum.fex", "--json")).toEqual(succeeds("[]\n"));
});

test("a type error is reported at its place in the grammar", () => {
  const { fex } = project({ "g.fex": "A = n:%nat {\n  return n.toUpperCase()\n}" });
  expect(fex("check", "g.fex")).toEqual(fails(1, "--> g.fex:2:12"));
});

test("a warning does not fail", () => {
  const { fex } = project({ "g.fex": 'A = "a"\nB = "b"' });
  expect(fex("check", "g.fex")).toEqual(fails(0, "warning[unused-rule]"));
});

test("--json gives one list for all grammars, with a shared file's problem once", () => {
  const user = 'import { B } from "./lib.fex"\nA = B';
  const { fex } = project({ "a.fex": user, "b.fex": user, "lib.fex": "B = Gone" });
  const { status, stdout, stderr } = fex("check", "a.fex", "b.fex", "--json");
  expect([status, stderr]).toEqual([1, ""]);
  expect(JSON.parse(stdout)).toEqual([
    {
      severity: "error",
      code: "undefined-rule",
      message: expect.stringContaining("Gone"),
      location: {
        source: "lib.fex",
        start: { offset: 4, line: 1, column: 5 },
        end: { offset: 8, line: 1, column: 9 },
      },
    },
  ]);
});

test("past ten unused rules, the terminal gets one line for the rest, and --json gets them all", () => {
  const { fex } = project({ "g.fex": Array.from({ length: 14 }, (_, i) => `R${i} = "a" / "ab${i}"`).join("\n") });
  const { stderr } = fex("build", "g.fex");
  expect(stderr.match(/No start rule leads to/g)).toHaveLength(10);
  expect(stderr).toMatch(/warning\[unreachable\]/);
  expect(stderr).toMatch(/warning\[unused-rule\]: 3 more rules are unused\. .*\n$/);
  const listed = JSON.parse(fex("check", "--json", "g.fex").stdout);
  expect(listed.filter(({ code }) => code === "unused-rule")).toHaveLength(13);
});

test("a predicate that gives a promise is a type error", () => {
  const grammar =
    "#options { ask(): Promise<boolean> | false; loose: any }\nS = &{ return options.loose } &{ return options.ask() }";
  const { stderr, status } = project({ "g.fex": grammar }).fex("check", "g.fex");
  expect(status).toBe(1);
  expect(stderr.match(/g\.fex:\d+:\d+/g)).toEqual(["g.fex:2:33"]);
  expect(stderr).toContain("a promise");
});

test("a field whose type depends on itself is told how to say it", () => {
  const { fex } = project({ "g.fex": 'S = "(" k:S? ")" => N { depth: k ? k.depth + 1 : 0 }' });
  expect(fex("check", "g.fex").stderr).toMatch(/depends on itself. Say it: \(…\) as Type.*\n --> g.fex:1:32/);
});
