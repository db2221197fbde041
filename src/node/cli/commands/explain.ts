import { explainGrammar } from "../../../core/explain.js";
import { settingsFor } from "../../../core/settings.js";
import { nodeHost } from "../../host.js";
import { UsageError } from "../failure.js";
import { grammarOptions, type GrammarFlags } from "../flags.js";
import { readSource } from "../read.js";
import { noSuchRule, unitOf } from "../rules.js";
import { print } from "../terminal.js";

export async function explain(grammar: string, rule: string | undefined, flags: GrammarFlags): Promise<void> {
  const settings = settingsFor(grammarOptions(grammar, flags));
  const file = readSource(grammar, flags.encoding);
  const text = explainGrammar(file, settings, rule, nodeHost(flags.encoding));
  if (text === null) throw new UsageError(noSuchRule(rule!, unitOf(file, flags.encoding)));
  await print(text.trimEnd());
}
