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
    "Chunk",
    "Data",
    "Fault",
    "Input",
    "Item",
    "Items",
    "Kind",
    "Name",
    "Options",
    "Piece",
    "Result",
    "State",
    "Text",
    "Token",
    "Type",
    "Types",
    "Units",
    "Value",
    "Variables",
  ];
  expect(unprotected.sort()).toEqual([...typeParameters, "globalThis", "undefined"]);
});
