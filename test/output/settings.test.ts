import { expect, test } from "vitest";
import { OptionError, settingsFor, targetFor, type CompileOptions } from "../../src/core/settings.js";

test.each<[CompileOptions, string]>([
  [{}, "grammar.ts ts es"],
  [{ filename: "a/b.peggy", language: "js" }, "a/b.js js es"],
  [{ output: "x.mjs" }, "x.mjs js es"],
  [{ output: "x.cjs" }, "x.cjs js commonjs"],
  [{ output: "x.cjs", format: "umd" }, "x.cjs js umd"],
  [{ format: "commonjs" }, "grammar.js js commonjs"],
])("the target of %j", (options, wanted) => {
  const { path, language, format } = targetFor(options);
  expect(`${path} ${language} ${format}`).toBe(wanted);
});

test("lists may be arrays or text with commas", () => {
  expect(
    settingsFor({ with: "trace, search", allowedStartRules: ["B,A", "B"], dependency: ["fs:node:fs", "path"] }),
  ).toMatchObject({
    extras: ["search", "trace"],
    allowedStartRules: ["B", "A"],
    dependencies: { fs: "node:fs", path: "path" },
  });
});

test("specifiers are seen from the output's folder", () => {
  const { relocate, runtimeSpecifier } = settingsFor({ filename: "g/a.fex", output: "out/a.ts", runtime: "out/rt.ts" });
  expect(runtimeSpecifier).toBe("./rt.js");
  expect(relocate("./x.js", "g/a.fex")).toBe("../g/x.js");
  expect(relocate("../../out/.x.js", "g/lib/b.fex")).toBe("./.x.js");
  expect(relocate("package/x.js", "g/a.fex")).toBe("package/x.js");
});

test.each<[object, string]>([
  [{ sourcemap: true }, 'There is no option "sourcemap"'],
  [{ maxDepth: 0 }, '"maxDepth" must be a whole number above 0, not 0'],
  [{ with: "serach" }, 'There is no extra "serach"'],
  [{ format: "amd" }, '"format" must be'],
  [{ output: "x.ts", language: "js" }, 'does not go with the name "x.ts"'],
  [{ output: "x.ts", format: "umd" }, "only for JavaScript"],
  [{ output: "x.mjs", format: "commonjs" }, 'does not go with the name "x.mjs"'],
  [{ output: "x.js", runtime: "rt.ts" }, 'does not go with the name "rt.ts"'],
  [{ runtime: "rt" }, "must be named as a TypeScript file"],
  [{ format: "umd", runtime: "rt.js" }, "cannot share a runtime"],
  [{ exportVar: "P" }, 'only for the format "umd"'],
  [{ dependency: ["a-b"] }, "needs a variable name"],
  [{ dependency: ["class:x"] }, "needs a variable name"],
])("%j is refused", (options, message) => {
  expect(() => settingsFor(options)).toThrow(OptionError);
  expect(() => settingsFor(options)).toThrow(message);
});
