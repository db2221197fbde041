/** Types that only make TypeScript report an error, at the place of its cause. */
import type { Place } from "../../ir/source.js";
import type { ModuleScope } from "../module-scope.js";
import { mustAnswerAtOnce } from "./answers.js";
import type { CodeLayout } from "./layout.js";
import type { TypeText } from "./type-text.js";

/** The first test lets `any` pass. */
const ANSWER_TYPE =
  'type $Answer<T> = 0 extends 1 & T ? never : T extends { then(...args: never[]): unknown } ? "a promise" : never;';

export function typeChecks({ pool, fragments }: ModuleScope, layout: CodeLayout, types: TypeText): string[] {
  const { values } = types;
  const check = (rule: string, found: string, wanted: string, place: Place): string[] => {
    const name = pool.fresh("Found$", rule);
    const blamed = fragments.add({ text: name, form: "inline", origin: { place, copied: false } });
    return [`type ${name} = ${found};`, `declare type ${pool.fresh("Check$", rule)} = $Holds<${wanted}, ${blamed}>;`];
  };
  // Each value that no action gives must fit its rule's declared type.
  const results = [...values.grammar.rules.values()].flatMap((rule) =>
    (rule.type && rule.origin !== "library" ? values.resultsOf(rule) : []).flatMap(({ type, place }) =>
      type.kind === "result" ? [] : check(rule.name, types.write(type), types.ofRule(rule.name), place),
    ),
  );
  const answers = values.codes.filter(mustAnswerAtOnce).flatMap((code) => {
    const found = `$Answer<ReturnType<${layout.typeOfFunction(code)}>>`;
    return check(code.rule, found, '"an answer that needs no waiting"', code.place);
  });
  return [
    ...(results.length + answers.length > 0 ? ["type $Holds<Declared, Found extends Declared> = Found;"] : []),
    ...(answers.length > 0 ? [ANSWER_TYPE] : []),
    ...results,
    ...answers,
  ];
}
