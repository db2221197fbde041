/** `fex-peg/peggy` in Node, where grammars can import grammars and their code can `require` modules. */
import { VERSION as FEX_VERSION } from "../../generated/embedded.js";
import { BARE_HOST } from "../core/host.js";
import { generatorFor, GrammarError, type Generate } from "../core/peggy/generate.js";
import { nodeHost } from "./host.js";

export { GrammarError };
export type { GeneratedParser, GenerateOptions, SourceText } from "../core/peggy/generate.js";

// Under Jest, `node:vm` would make the parser outside the test's sandbox, and its arrays would not be the test's arrays.
const host = { ...nodeHost(), compileScript: BARE_HOST.compileScript };

/** Compiles a Peggy grammar to a parser or, with `output: "source"`, to its text. */
export const generate: Generate = generatorFor(host);

/** That of fex. */
export const VERSION: string = FEX_VERSION;

export default { generate, GrammarError, VERSION };
