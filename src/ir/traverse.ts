import { keptIndices } from "./build.js";
import type { Code, Kind, Node, NodeOf, SharedKind, Stage } from "./nodes.js";

/** Whether a child's value is read: if its parent's is, whatever becomes of the parent's, or never. */
type Use = "passed" | "always" | "never";

/** The fields of a kind that hold children. */
type ChildField<K extends Kind> = {
  [Field in keyof NodeOf<K>]-?: NonNullable<NodeOf<K>[Field]> extends Node | Node[] ? Field : never;
}[keyof NodeOf<K>];

type ParentKind = { [K in Kind]: [ChildField<K>] extends [never] ? never : K }[Kind];

/** The children of each kind, in the order in which they run. The type demands every field that holds one. */
const CHILDREN: { [K in ParentKind]: Record<ChildField<K>, Use> } = {
  bind: { body: "always" },
  commit: { body: "passed" },
  try: { body: "passed" },
  operator: { body: "passed" },
  margin: { body: "passed" },
  within: { body: "passed" },
  note: { body: "passed" },
  annotate: { body: "passed" },
  token: { body: "passed" },
  level: { body: "passed" },
  depth: { body: "passed" },
  enablePrecheck: { body: "passed" },
  sequence: { items: "passed" },
  choice: { items: "passed" },
  dispatch: { items: "passed" },
  longest: { items: "passed" },
  anyOrder: { items: "passed" },
  repeat: { body: "passed", delimiter: "never" },
  greedy: { end: "never", body: "passed" },
  fold: { seed: "always", step: "always" },
  nest: { ignore: "never", close: "never", open: "never", any: "never" },
  text: { body: "never" },
  joinable: { body: "passed" },
  lookahead: { body: "never" },
  recover: { body: "passed", sync: "never", skip: "never" },
  skipping: { skip: "never", body: "passed" },
  skipThen: { skip: "never", body: "passed" },
  precheck: { body: "passed" },
};

const CHILD_FIELDS = new Map<string, { name: string; use: Use }[]>(
  Object.entries(CHILDREN).map(([kind, fields]) => [
    kind,
    Object.entries(fields).map(([name, use]) => ({ name, use })),
  ]),
);

function fieldOf<S extends Stage>(node: object, name: string): Node<S> | Node<S>[] | null {
  return (node as Record<string, Node<S> | Node<S>[] | null>)[name]!;
}

export function childrenOf<S extends Stage = never>(node: Node<S>): Node<S>[] {
  const children: Node<S>[] = [];
  for (const { name } of CHILD_FIELDS.get(node.kind) ?? []) {
    const child = fieldOf<S>(node, name);
    if (Array.isArray(child)) return child;
    if (child) children.push(child);
  }
  return children;
}

/**
 * Rebuilds a node from its changed children, in the order in which they run; the same node if none changed.
 * `used` says whether the node's value is read, and the callback learns the same of each child.
 */
export function mapChildren<S extends Stage>(
  node: Node<S>,
  change: (child: Node<S>, used: boolean) => Node<S>,
  used = true,
): Node<S> {
  const fields = CHILD_FIELDS.get(node.kind);
  if (!fields) return node;
  let result = node;
  for (const { name, use } of fields) {
    const isUsed = use === "always" || (use === "passed" && used);
    const old = fieldOf<S>(node, name);
    const changed = Array.isArray(old) ? mapItems(node, old, change, isUsed) : old && change(old, isUsed);
    if (changed !== old) result = { ...result, [name]: changed };
  }
  return result;
}

function mapItems<S extends Stage>(
  parent: Node,
  items: Node<S>[],
  change: (child: Node<S>, used: boolean) => Node<S>,
  used: boolean,
): Node<S>[] {
  const kept = used && parent.kind === "sequence" ? new Set(keptIndices(parent)) : undefined;
  const changed = items.map((item, index) => change(item, kept?.has(index) ?? used));
  return changed.every((item, index) => item === items[index]) ? items : changed;
}

/** Takes a node to the next stage, if that has its kind too. */
export function lowerChildren<From extends Stage, To extends Stage>(
  node: NodeOf<SharedKind<From, To>, From>,
  lower: (child: Node<From>) => Node<To>,
): Node<To> {
  return mapChildren(node as Node, (child) => lower(child as Node<From>)) as Node<To>;
}

/** The node and all below it, parents first. */
export function descendants<S extends Stage = never>(node: Node<S>, found: Node<S>[] = []): Node<S>[] {
  found.push(node);
  for (const child of childrenOf(node)) descendants(child, found);
  return found;
}

/** The grammar's code in the node and below it, without following calls. */
export function codesIn(node: Node): Code[] {
  return descendants(node).flatMap((inner) => ("code" in inner ? inner.code : []));
}

/** Rewrites from the leaves up. */
export function rewriteNode<S extends Stage>(
  node: Node<S>,
  change: (node: Node<S>, used: boolean) => Node<S>,
  used = true,
): Node<S> {
  return change(
    mapChildren(node, (child, childUsed) => rewriteNode(child, change, childUsed), used),
    used,
  );
}

export function nodeCount(node: Node): number {
  return childrenOf(node).reduce((count, child) => count + nodeCount(child), 1);
}
