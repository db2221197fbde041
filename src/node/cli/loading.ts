import { startLoading } from "../../core/load.js";
import type { Parser } from "../../core/parser.js";
import { extrasFor } from "../../ir/options.js";
import { locationOf } from "../../ir/source.js";
import { defaultRule, inputKindOf } from "../../resolve/lookup.js";
import type { Unit } from "../../resolve/unit.js";
import { codeFrame } from "../../runtime/errors/code-frame.js";
import type { ParserInput } from "../../tools/notation.js";
import { nodeHost } from "../host.js";
import { placeOfThrow } from "../modules/script.js";
import { describeThrown, Failure, isWorded } from "./failure.js";
import { grammarOptions, type GrammarFlags } from "./flags.js";
import { printDiagnostics } from "./terminal.js";

export interface LoadedGrammar {
  parser: Parser<unknown, ParserInput>;
  /** Words an exception that came out of the parser while it read `input`. */
  blame: (thrown: unknown, input: string) => Error;
}

export interface Needs {
  /** Rules to start from, besides those that the grammar and the flags allow. */
  starts: readonly string[];
  coverage?: boolean | undefined;
  tree?: boolean | undefined;
}

/** Compiles a grammar, prints its warnings, and runs its module code. */
export async function loadParser(
  unit: Unit,
  flags: GrammarFlags,
  { starts, coverage = false, tree = false }: Needs,
): Promise<LoadedGrammar> {
  const { file } = unit;
  const options = grammarOptions(file.path, flags);
  if (starts.length > 0) {
    // The first rule that is named becomes the default, which must stay as it is.
    const first = defaultRule(unit)?.syntax;
    options.allowedStartRules = [...(flags.allowedStartRules ?? (first ? [first.name.text] : [])), ...starts];
  }
  const { job, module, instance } = startLoading(nodeHost(flags.encoding), file.text, options, {
    settings: { coverage, extras: extrasFor(inputKindOf(unit)).filter((extra) => extra !== "tree" || tree) },
  });
  const parser = (await instance.run().catch((error) => {
    throw isWorded(error) ? error : new Failure(`Loading ${file.path} threw ${describeThrown(error)}`);
  })) as LoadedGrammar["parser"];
  printDiagnostics(job.warnings);

  const blame = (thrown: unknown, input: string): Error => {
    if (isWorded(thrown)) return thrown;
    const place = placeOfThrow(module.script, job.root, thrown);
    const frame = place ? codeFrame(place.file.index, locationOf(place)) : ` --> ${file.path}`;
    return new Failure(`The grammar's code threw ${describeThrown(thrown)}\n${frame}\nnote: While parsing ${input}.`);
  };
  return { parser, blame };
}
