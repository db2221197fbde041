import { expect, test } from "vitest";
import { outlineOf } from "../../src/code/outline.js";
import { isGeneratorName } from "../../src/codegen/names.js";
import { RUNTIMES } from "../../src/codegen/runtime-source.js";

test("a grammar may declare any global that the runtime uses", () => {
  const { operands, typeNames } = outlineOf(RUNTIMES.ts.asModule());
  const values = operands.filter(({ head, binding }) => head === "name" && !binding).map(({ name }) => name);
  const unprotected = [...new Set([...values, ...typeNames])].filter((name) => !isGeneratorName(name));
  const typeParameters = [
    "Answer",
    "Any",
    "Args",
    "Bound",
    "ByName",
    "Data",
    "Fault",
    "Item",
    "Kind",
    "Name",
    "Options",
    "Result",
    "State",
    "Type",
    "Types",
    "Value",
    "Variables",
  ];
  expect(unprotected.sort()).toEqual([...typeParameters, "undefined"]);
});
