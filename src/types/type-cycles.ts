import { components, cycleHeads } from "../analysis/graph.js";
import type { Problems } from "../ir/diagnostics.js";
import { entryRules, isWritten, ruleNamed } from "../ir/grammar.js";
import { textAt } from "../ir/source.js";
import type { ValueType, ValueTypes } from "./value-types.js";

interface Dependency {
  on: string;
  throughAction: boolean;
}

const MOST_CANDIDATES = 16;

/** For each rule that had to be cut: the rules in which a reference to it has the type `unknown`. */
export type TypeCuts = ReadonlyMap<string, ReadonlySet<string>>;

function dependenciesOf(root: ValueType, types: ValueTypes): Dependency[] {
  const found: Dependency[] = [];
  const seen = new Map<ValueType, boolean>();
  const visit = (type: ValueType | undefined, throughAction: boolean): void => {
    if (!type) return;
    if (type.kind === "rule") found.push({ on: type.name, throughAction });
    else if (type.kind === "array") visit(type.item, throughAction);
    else if (type.kind === "node")
      for (const part of [...type.fields.map(([, field]) => field), ...type.spreads]) visit(part, throughAction);
    else if ("items" in type) for (const item of type.items) visit(item, throughAction);
    else if (type.kind === "result" && !seen.get(type) && seen.get(type) !== throughAction) {
      seen.set(type, throughAction);
      // TypeScript works out a field of a node only when that is read.
      const isEager = throughAction || type.code.role !== "field";
      for (const param of type.code.params) visit(types.ofVariable(param), isEager);
    }
  };
  visit(root, false);
  return found;
}

/** TypeScript cannot infer what an action returns from its own result. Cuts each such cycle at a rule, and says so. */
export function cutTypeCycles(types: ValueTypes, problems: Problems): TypeCuts {
  const { grammar } = types;
  const dependencies = new Map<string, Dependency[]>();
  for (const rule of grammar.rules.values())
    dependencies.set(rule.name, rule.type ? [] : dependenciesOf(types.ofRule(rule), types));
  const edges = (name: string): string[] => dependencies.get(name)!.map(({ on }) => on);

  const cyclesThroughActions = (among: Iterable<string>, cut?: string): Set<string>[] => {
    const allowed = new Set(among);
    return components(allowed, (name) => edges(name).filter((next) => next !== cut && allowed.has(next)))
      .map(({ members }) => new Set(members))
      .filter((cycle) =>
        [...cycle].some((name) =>
          dependencies.get(name)!.some(({ on, throughAction }) => throughAction && on !== cut && cycle.has(on)),
        ),
      );
  };

  const heads = cycleHeads([...entryRules(grammar), ...grammar.rules.keys()], edges);
  const cuts = new Map<string, Set<string>>();
  const pending = cyclesThroughActions(grammar.rules.keys());
  for (const cycle of pending) {
    const canDeclare = (name: string): boolean => isWritten(ruleNamed(grammar, name));
    const members = [...grammar.rules.keys()].filter((name) => cycle.has(name));
    const rank = (name: string): number => (canDeclare(name) ? 0 : 2) + (heads.has(name) ? 0 : 1);
    const candidates = members.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_CANDIDATES);
    const name =
      candidates.find((each) => canDeclare(each) && cyclesThroughActions(cycle, each).length === 0) ?? candidates[0]!;
    cuts.set(name, cycle);
    pending.push(...cyclesThroughActions(cycle, name));
    const { place } = ruleNamed(grammar, name);
    const written = textAt(place);
    if (!place.file.dialect.typed) continue;
    const message = `The type of "${written}" depends on itself through an action, so it is "unknown" there. Declare it: ${written} -> Type = …`;
    problems.report("untyped-cycle", message, place);
  }
  return cuts;
}
