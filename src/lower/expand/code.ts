import { RESERVED_WORDS } from "../../code/words.js";
import { bind, constant, get } from "../../ir/build.js";
import type { Code, SurfaceNode, Variable } from "../../ir/nodes.js";
import { placeIn } from "../../ir/source.js";
import { isLibrary } from "../../resolve/library.js";
import { latest, ownAttribute, stating } from "../../resolve/lookup.js";
import type { Definition } from "../../resolve/unit.js";
import type { Snippet } from "../../syntax/tree.js";
import { labelNamed, sourceText, type Argument, type Scope } from "./scope.js";

/** The value that code sees for a template's parameter, if it has one. */
function valueOf(argument: Argument, inLibrary: boolean): SurfaceNode | undefined {
  const { syntax } = argument;
  if (syntax.kind === "number") {
    const digits = sourceText(argument).replace("-", "");
    const isRounded = !digits.includes(".") && !Number.isSafeInteger(syntax.value);
    return constant(inLibrary && isRounded ? BigInt(digits) * (syntax.value < 0 ? -1n : 1n) : syntax.value);
  }
  if (syntax.kind === "literal" && inLibrary) return constant(syntax.text);
  const label = labelNamed(argument);
  return label && get(label);
}

/** What an action knows of its sequence. */
export interface OwnSequence {
  /** Some of the labels in sight are not its own. */
  seesOuter: boolean;
  /** Its labels whose arrays it has made itself. */
  arrays: string[];
}

/** `setUp` binds the template parameters that the code names; it must run first. */
export function expandCode(
  snippet: Snippet,
  role: Code["role"],
  scope: Scope,
  { seesOuter, arrays }: OwnSequence = { seesOuter: false, arrays: [] },
): { setUp: SurfaceNode[]; code: Code } {
  const { definition, labels } = scope;
  const { file } = definition.unit;
  const values = new Map([...scope.params].map(([name, argument]) => [name, valueOf(argument, isLibrary(file))]));
  const visible = new Set([...[...values].flatMap(([name, value]) => (value ? [name] : [])), ...labels.keys()]);
  const readable = [...visible].filter((name) => !labels.has(name) || !RESERVED_WORDS.has(name));
  const form = role === "field" ? "value" : role === "members" ? "fields" : "statements";
  const found = definition.unit.code.factsOf(snippet.text, readable, form, arrays);
  const setUp: SurfaceNode[] = [];
  const params = found.labels.map((name): Variable => {
    const label = labels.get(name);
    if (label) return label;
    const variable = { name };
    setUp.push(bind(variable, values.get(name)!));
    return variable;
  });
  const facts = { ...found };
  const [claim] = stating(latest(definition), (syntax) => ownAttribute(syntax, "effects", "pure"));
  if (claim) Object.assign(facts, { effects: claim.name === "effects", hiddenWrite: null });
  if (isLibrary(file)) facts.mayMutate = facts.mayMutateResults = false;
  const changesOuter = seesOuter && facts.mayMutate && file.dialect.assumesEffects;
  const rule = definition.syntax.name.text;
  return { setUp, code: { role, place: placeIn(file, snippet), use: scope.use, rule, params, facts, changesOuter } };
}

export function completionCode(fields: Snippet, { unit, syntax }: Definition): Code {
  const facts = unit.code.factsOf(fields.text, [], "fields");
  return { role: "completion", place: placeIn(unit.file, fields), rule: syntax.name.text, params: [], facts };
}
