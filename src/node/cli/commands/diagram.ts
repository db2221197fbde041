import { rulesOf, withBases } from "../../../resolve/lookup.js";
import { pathsOf } from "../../../resolve/unit.js";
import { diagramImage, diagramPage } from "../../../tools/diagram/page.js";
import { UsageError } from "../failure.js";
import type { EncodingFlag } from "../flags.js";
import { readSource, STANDARD_STREAM } from "../read.js";
import { noSuchRule, unitOf } from "../rules.js";
import { write } from "../terminal.js";
import { refuseToOverwrite, replaceFiles } from "../write.js";

export interface DiagramFlags extends EncodingFlag {
  output?: string;
}

export async function diagram(grammar: string, name: string | undefined, flags: DiagramFlags): Promise<void> {
  const { output = STANDARD_STREAM } = flags;
  if (output !== STANDARD_STREAM) {
    refuseToOverwrite([grammar], output);
    if (!(name === undefined ? /\.html?$/i : /\.svg$/i).test(output)) {
      throw new UsageError("The page of all rules goes to an .html file. With a rule's name, it goes to an .svg file.");
    }
  }
  const unit = unitOf(readSource(grammar, flags.encoding), flags.encoding);
  if (output !== STANDARD_STREAM) refuseToOverwrite(pathsOf(withBases(unit)), output);
  const rule = rulesOf(unit).find(({ syntax }) => syntax.name.text === name);
  if (name !== undefined && !rule) throw new UsageError(noSuchRule(name, unit));

  const text = rule ? diagramImage(rule, unit) : diagramPage(unit);
  if (output === STANDARD_STREAM) await write(text);
  else replaceFiles(new Map([[output, text]]));
}
