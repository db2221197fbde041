/** Checks that all files, and the extras that were asked for, go with the parser's kind of input. */
import type { Problems } from "../ir/diagnostics.js";
import { extrasFor, type Settings } from "../ir/options.js";
import { placeIn } from "../ir/source.js";
import { inputKindOf, inputPlaceOf, tokenPartsOf } from "./lookup.js";
import type { Unit } from "./unit.js";

export function checkInput(units: Unit[], { extras }: Settings, problems: Problems): void {
  const [kind, place] = [inputKindOf(units[0]!), inputPlaceOf(units[0]!)];
  for (const { file, syntax } of units) {
    if (syntax.input?.fields && kind === "tokens" && tokenPartsOf(units[0]!, "fields").length === 0) {
      const message = `Only ${units[0]!.file.path} and its bases can say how tokens are read. Give these functions there too.`;
      problems.report("input", message, placeIn(file, syntax.input.fields));
    }
    if (!syntax.input || syntax.input.kind === kind) continue;
    const message = `This file reads ${syntax.input.kind}, but ${units[0]!.file.path} reads ${kind}. A parser has one kind of input.`;
    problems.report("input", message, placeIn(file, syntax.input), place && { message: "That is said here.", place });
  }
  const refused = extras.filter((extra) => !extrasFor(kind).includes(extra)).map((extra) => `"${extra}"`);
  if (refused.length === 0) return;
  const subject = refused.length === 1 ? `The extra ${refused[0]} needs` : `The extras ${refused.join(" and ")} need`;
  problems.report("input", `${subject} text. For ${kind}, there are ${extrasFor(kind).join(", ")}.`, place!);
}
