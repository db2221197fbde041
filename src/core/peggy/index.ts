/** `fex-peg/peggy` outside Node: stands in for the peggy package. */
import { VERSION as FEX_VERSION } from "../../../generated/embedded.js";
import { BARE_HOST } from "../host.js";
import { generatorFor, GrammarError, type Generate } from "./generate.js";

export { GrammarError };
export type { GeneratedParser, GenerateOptions, SourceText } from "./generate.js";

/** Compiles a Peggy grammar to a parser or, with `output: "source"`, to its text. */
export const generate: Generate = generatorFor(BARE_HOST);

/** That of fex. */
export const VERSION: string = FEX_VERSION;

export default { generate, GrammarError, VERSION };
