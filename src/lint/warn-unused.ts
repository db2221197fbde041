import { components, reachable } from "../analysis/graph.js";
import type { Problems } from "../ir/diagnostics.js";
import type { Entry } from "../ir/grammar.js";
import { placeIn } from "../ir/source.js";
import { attributeOf, defaultRule, lookUp } from "../resolve/lookup.js";
import { syntaxBelow, type Definition, type Unit } from "../resolve/unit.js";
import { isLibraryUse } from "../syntax/tree.js";

/**
 * Reports the root file's rules that no parse can reach. An imported or extended file may offer more than its importer needs.
 * A rule that only such rules use is left out: one forgotten reference would otherwise bring a page of warnings.
 */
export function warnOfUnusedRules(units: Unit[], entries: Entry[], problems: Problems): void {
  const [root, ...imported] = units as [Unit, ...Unit[]];
  const starts = [defaultRule(root), ...entries.map(({ name }) => lookUp(root, null, name))].filter((rule) => !!rule);
  const implicit = root.definitions.filter(
    (rule) => rule.replaces ?? attributeOf(rule, "skip") ?? attributeOf(rule, "word"),
  );
  const used = reachable([...starts, ...implicit, ...imported.flatMap((unit) => unit.definitions)], referencesOf);

  const reserves = reservesKeyword(used);
  const unused = root.definitions.filter((rule) => !used.has(rule));
  const order = new Map(unused.map((rule, index) => [rule, index]));
  const callersFirst = components(unused, (rule) => referencesOf(rule).filter((next) => !used.has(next))).reverse();
  const accountedFor = new Set<Definition>();
  for (const { members } of callersFirst) {
    const first = members.reduce((a, b) => (order.get(a)! < order.get(b)! ? a : b));
    if (!members.some((rule) => accountedFor.has(rule) || reserves(rule))) report(first, problems);
    for (const rule of members.flatMap(referencesOf)) accountedFor.add(rule);
  }
}

function referencesOf({ unit, syntax }: Definition): Definition[] {
  return syntaxBelow(syntax.body).flatMap((node) => {
    if (node.kind !== "reference") return [];
    const isParameter = node.namespace === null && syntax.parameters.some(({ text }) => text === node.name);
    return isParameter ? [] : (lookUp(unit, node.namespace, node.name) ?? []);
  });
}

/** `%reserved` gathers keywords from every rule, so a rule may exist only to add to them. */
function reservesKeyword(used: ReadonlySet<Definition>): (rule: Definition) => boolean {
  const nodes = [...used].flatMap(({ syntax }) => syntaxBelow(syntax.body));
  const isAsked = nodes.some((node) => isLibraryUse(node, "reserved"));
  const known = new Set(nodes.flatMap((node) => (node.kind === "keyword" ? node.text : [])));
  return ({ syntax }) =>
    isAsked && syntaxBelow(syntax.body).some((node) => node.kind === "keyword" && !known.has(node.text));
}

function report({ unit: { file }, syntax: { name, parameters } }: Definition, problems: Problems): void {
  const offer = file.dialect.advisesAttributes ? "mark it #start" : "name it in --allowed-start-rules";
  const fix = parameters.length > 0 ? "Use it or remove it." : `Use it, remove it, or ${offer}.`;
  problems.report("unused-rule", `No start rule leads to "${name.text}". ${fix}`, placeIn(file, name));
}
