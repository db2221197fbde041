import { expect, test } from "vitest";
import { compileSync } from "../../src/core/index.js";

const { code } = compileSync('S = "a" &{ return input !== "" } "b"', { format: "commonjs" });

function errorOf(moduleCode: string, input: string) {
  const module = { exports: {} as { parse(input: string): unknown } };
  new Function("module", "exports", moduleCode)(module, module.exports);
  try {
    module.exports.parse(input);
  } catch (error) {
    return String(error);
  }
}

test("a log entry of the wrong kind is an internal error, not a wrong message", () => {
  expect(errorOf(code, "ax")).toContain('Expected "b" but "x" found.');
  const misleading = code.replace('{ kind: "test", passed: true }', '{ kind: "text", text: "" }');
  expect(errorOf(misleading, "ax")).toBe(
    "Error: Internal error in fex: at offset 1, the log has a text entry, not a test entry.",
  );
});
