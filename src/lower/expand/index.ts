import { sequence, token } from "../../ir/build.js";
import type { Problems } from "../../ir/diagnostics.js";
import { compilerRule, type Entry, type Grammar, type Rule } from "../../ir/grammar.js";
import type { SurfaceNode } from "../../ir/nodes.js";
import type { Settings } from "../../ir/options.js";
import { placeIn, type SourceFile } from "../../ir/source.js";
import { checkInput } from "../../resolve/check-input.js";
import { suggestion } from "../../resolve/suggest.js";
import { attributeOf, defaultRule, lookUp, markedIn, rulesOf } from "../../resolve/lookup.js";
import { isTemplate, type Definition, type Unit } from "../../resolve/unit.js";
import { Expander } from "./expressions.js";
import { Instances } from "./instances.js";
import { assignUnits } from "./tokens.js";
import { spanned } from "./values.js";

export interface Expansion {
  grammar: Grammar<"surface">;
  /** The rules of the root and its bases that are no templates: each written name, and the rule's name in the grammar. */
  named: ReadonlyMap<string, string>;
}

/** Turns linked files into one grammar without templates. Every plain rule is expanded, used or not. */
export function expand(units: Unit[], settings: Settings, problems: Problems): Expansion {
  const root = units[0]!;
  checkInput(units, settings, problems);
  const instances = new Instances(units, problems);
  const rules = new Map<string, Rule<"surface">>();
  const named = new Map<string, string>();
  const skipRules = new Map<SourceFile, string>();
  for (const unit of units.filter(({ extension }) => !extension)) {
    for (const definition of rulesOf(unit).filter((each) => !isTemplate(each))) {
      const { rule } = instances.callTo(definition);
      if (unit === root) named.set(definition.syntax.name.text, rule);
      if (definition === markedIn(unit, "skip")) skipRules.set(unit.file, rule);
    }
  }
  const entries = startRules(root, settings, problems).map(([name, definition]) => {
    named.set(name, instances.callTo(definition).rule);
    return enter(name, definition, instances, settings, rules);
  });
  const expander = new Expander(instances);
  for (const { rule, syntax, scope } of instances.pending)
    rules.set(rule.name, { ...rule, body: expander.expand(syntax, scope) });
  for (const [name, make] of instances.madeRules) rules.set(name, make());
  const kind = instances.input;
  const grammar = { rules, entries, dialect: root.file.dialect, skipRules, trustsReuse: settings.cache };
  return { grammar: kind === "tokens" ? assignUnits(grammar, root, problems) : { ...grammar, input: { kind } }, named };
}

function startRules(root: Unit, { allowedStartRules }: Settings, problems: Problems): [string, Definition][] {
  const top = { file: root.file, start: 0, end: 0 };
  const first = defaultRule(root)?.syntax.name.text;
  const plain = rulesOf(root).filter((definition) => !isTemplate(definition));
  const nameOf = ({ syntax }: Definition): string => syntax.name.text;
  const isWhole = (root.base || !root.syntax.base) && root.syntax.unreadable.length === 0;
  if (first === undefined && isWhole)
    problems.report("syntax", "This grammar has no rule to start from. Write one: Start = …", top);
  const asked = allowedStartRules.length > 0 ? allowedStartRules : [first ?? []].flat();
  const names = asked.flatMap((name) => (name === "*" ? [first ?? [], plain.map(nameOf)].flat() : name));
  const marked = plain.filter((definition) => attributeOf(definition, "start")).map(nameOf);
  return [...new Set([...names, ...marked])].flatMap((name): [string, Definition][] => {
    const definition = lookUp(root, null, name);
    if (definition && !isTemplate(definition)) return [[name, definition]];
    const why = definition ? "it is a template." : `there is no such rule.${suggestion(name, root.scope.keys())}`;
    if (definition !== null) problems.report("undefined-rule", `A parse cannot start from "${name}": ${why}`, top);
    return [];
  });
}

function enter(
  name: string,
  definition: Definition,
  instances: Instances,
  { extras }: Settings,
  rules: Map<string, Rule<"surface">>,
): Entry {
  const place = placeIn(definition.unit.file, definition.syntax.name);
  const add = (role: string, body: SurfaceNode): string => {
    const rule = compilerRule(`%${role}`, `<${name}>`, body, place);
    rules.set(rule.name, rule);
    return rule.name;
  };
  const call = instances.callTo(definition);
  const start = attributeOf(definition, "token") ? token(call) : call;
  const end = token({ kind: "end" });
  const entry: Entry = { name, whole: add("whole", sequence([start, end], 0)) };
  if (extras.includes("search") || extras.includes("stream")) entry.prefix = add("prefix", spanned("located", start));
  if (extras.includes("stream")) entry.rest = add("rest", end);
  return entry;
}
