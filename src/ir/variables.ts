/** The variables that nodes bind and read. */
import type { Kind, Node, NodeOf, SpanStart, Stage, Variable } from "./nodes.js";
import { descendants } from "./traverse.js";

/** The fields of a kind that may hold a variable. */
type VariableField<K extends Kind> = {
  [Field in keyof NodeOf<K>]-?: [Extract<NodeOf<K>[Field], Variable | Variable[] | SpanStart>] extends [never]
    ? never
    : Field;
}[keyof NodeOf<K>];

type KindWithVariables = { [K in Kind]: [VariableField<K>] extends [never] ? never : K }[Kind];

/** The type demands every field that may hold a variable. */
const VARIABLES: { [K in KindWithVariables]: Record<VariableField<K>, "binds" | "reads"> } = {
  bind: { variable: "binds" },
  fold: { left: "binds" },
  get: { variable: "reads" },
  same: { variable: "reads" },
  repeat: { min: "reads", max: "reads" },
  take: { count: "reads" },
  within: { count: "reads" },
  call: { args: "reads" },
  predicate: { args: "reads" },
  action: { args: "reads", from: "reads" },
  build: { args: "reads", from: "reads" },
  slice: { from: "reads" },
};

const VARIABLE_FIELDS = new Map(Object.entries(VARIABLES).map(([kind, fields]) => [kind, Object.entries(fields)]));

type Held = Variable | Variable[] | SpanStart | number | null;

function fieldOf(node: object, name: string): Held {
  return (node as Record<string, Held>)[name]!;
}

function variablesOf(node: Node, wanted: "binds" | "reads"): Variable[] {
  let variables: Variable[] = [];
  for (const [name, role] of VARIABLE_FIELDS.get(node.kind) ?? []) {
    const held = fieldOf(node, name);
    if (role !== wanted || typeof held !== "object" || held === null) continue;
    variables = variables.concat("variable" in held ? held.variable : held);
  }
  return variables;
}

/** The variables that this node itself reads. */
export function readsOf(node: Node): Variable[] {
  return variablesOf(node, "reads");
}

/** The variables that this node itself binds. */
export function bindsOf(node: Node): Variable[] {
  return variablesOf(node, "binds");
}

export function variablesRead(node: Node): Set<Variable> {
  return new Set(descendants(node).flatMap(readsOf));
}

/** Renames the variables that this node itself binds or reads. */
export function renameVariables<S extends Stage>(node: Node<S>, rename: (variable: Variable) => Variable): Node<S> {
  const renamed = (held: Held): Held => {
    if (typeof held !== "object" || held === null) return held;
    if (Array.isArray(held)) return held.map(rename);
    return "variable" in held ? { ...held, variable: rename(held.variable) } : rename(held);
  };
  let result = node;
  for (const [name] of VARIABLE_FIELDS.get(node.kind) ?? [])
    result = { ...result, [name]: renamed(fieldOf(node, name)) };
  return result;
}
