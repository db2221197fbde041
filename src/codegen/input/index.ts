import type { CodeLayout } from "../grammar-code/layout.js";
import type { ModuleScope } from "../module-scope.js";
import type { Program } from "../program.js";
import { byteReading } from "./bytes.js";
import type { Reading } from "./reading.js";
import { textReading } from "./text.js";
import { tokenReading } from "./tokens.js";

export function readingFor(scope: ModuleScope, layout: CodeLayout, { units, optimized }: Program): Reading {
  const { input, dialect } = optimized;
  if (input.kind === "tokens") return tokenReading(scope, layout, units[0]!, input);
  return input.kind === "bytes" ? byteReading(scope, input) : textReading(scope, dialect);
}
