/** Walks the nodes of a value. Neither function recurses, so a tree may be as deep as memory allows. */

/** What tells a parser's nodes from other objects. */
export interface NodeKinds {
  /** The names of the fields for the type and for the start. Imported files may each have their own. */
  shapes: [type: string, start: string | null][];
  /** If the grammar builds its nodes in actions, any name counts. */
  names?: ReadonlySet<unknown>;
}

/** Returning `false` from `enter` or from a node's own method skips its children. */
export type NodeVisitor<ByName, Any> = {
  [Name in keyof ByName as Exclude<Name, "enter" | "leave">]?: (node: ByName[Name], parent: Any | null) => unknown;
} & {
  enter?: (node: Any, parent: Any | null) => unknown;
  leave?: (node: Any, parent: Any | null) => unknown;
};

interface FoundNode {
  node: object;
  name: string;
  start: unknown;
}

function asNode({ shapes, names }: NodeKinds, value: object): FoundNode | undefined {
  const fields = value as Record<string, unknown>;
  for (const [type, start] of shapes) {
    const name = fields[type];
    if (typeof name === "string" && (!names || names.has(name)))
      return { node: value, name, start: start && fields[start] };
  }
  return undefined;
}

function isContainer(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  // The prototype of a plain object has none itself, in whichever realm it was made.
  const prototype: unknown = Object.getPrototypeOf(value);
  return Array.isArray(value) || !prototype || !Object.getPrototypeOf(prototype);
}

/** The outermost nodes among the values and inside them. What has been `seen` is left out, since code may make cycles. */
function nearestNodes(kinds: NodeKinds, values: unknown[], seen: Set<object>): FoundNode[] {
  const found: FoundNode[] = [];
  for (const pending = values.reverse(); pending.length > 0;) {
    const value = pending.pop();
    if (!isContainer(value) || seen.has(value)) continue;
    seen.add(value);
    const node = asNode(kinds, value);
    if (node) found.push(node);
    else for (const inner of Object.values(value).reverse()) pending.push(inner);
  }
  const hasStarts = found.every(({ start }) => typeof start === "number");
  return hasStarts ? found.sort((a, b) => (a.start as number) - (b.start as number)) : found;
}

export function childrenWith<Any>(kinds: NodeKinds, value: unknown): Any[] {
  if (!isContainer(value)) return [];
  return nearestNodes(kinds, Object.values(value), new Set([value])).map(({ node }) => node as Any);
}

export function visitWith(kinds: NodeKinds, value: unknown, visitor: object): void {
  const methods = visitor as Record<string, unknown>;
  const visit = (name: string, node: object, parent: object | null): unknown => {
    const method = methods[name];
    // A node may be called `constructor` or `toString`.
    const isInherited = name in Object.prototype && !Object.prototype.hasOwnProperty.call(visitor, name);
    return typeof method === "function" && !isInherited && method.call(visitor, node, parent) === false;
  };
  const seen = new Set<object>();
  const open = [{ node: null as object | null, children: nearestNodes(kinds, [value], seen).reverse() }];
  for (let top; (top = open[open.length - 1]);) {
    const child = top.children.pop();
    if (child) {
      const { node, name } = child;
      const skips = [
        visit("enter", node, top.node),
        name !== "enter" && name !== "leave" && visit(name, node, top.node),
      ];
      open.push({
        node,
        children: skips.includes(true) ? [] : nearestNodes(kinds, Object.values(node), seen).reverse(),
      });
    } else if (open.pop()!.node) visit("leave", top.node!, open[open.length - 1]!.node);
  }
}
