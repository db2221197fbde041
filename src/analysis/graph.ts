/** Graph algorithms that keep their own stack, since a chain of rules may be thousands long. */

export type Edges<Vertex> = (vertex: Vertex) => Iterable<Vertex>;

export function reachable<Vertex>(roots: Iterable<Vertex>, edges: Edges<Vertex>): Set<Vertex> {
  const found = new Set(roots);
  for (const vertex of found) for (const next of edges(vertex)) found.add(next);
  return found;
}

interface Visitor<Vertex> {
  enter?: (vertex: Vertex) => void;
  /** An edge to a vertex that was entered before; `open` if it has not been left yet. */
  revisit?: (from: Vertex, to: Vertex, open: boolean) => void;
  leave?: (vertex: Vertex, parent: Vertex | undefined) => void;
}

function depthFirst<Vertex>(roots: Iterable<Vertex>, edges: Edges<Vertex>, visitor: Visitor<Vertex>): void {
  const isOpen = new Map<Vertex, boolean>();
  const path: { vertex: Vertex; rest: Iterator<Vertex> }[] = [];
  const enter = (vertex: Vertex): void => {
    isOpen.set(vertex, true);
    visitor.enter?.(vertex);
    path.push({ vertex, rest: edges(vertex)[Symbol.iterator]() });
  };
  for (const root of roots) {
    if (!isOpen.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = top.rest.next();
      if (next.done) {
        path.pop();
        isOpen.set(top.vertex, false);
        visitor.leave?.(top.vertex, path.at(-1)?.vertex);
      } else if (isOpen.has(next.value)) visitor.revisit?.(top.vertex, next.value, isOpen.get(next.value)!);
      else enter(next.value);
    }
  }
}

export interface Component<Vertex> {
  /** Later vertices of the search first, so that a vertex mostly comes after what it points to. */
  members: Vertex[];
  isCycle: boolean;
}

/** Strongly connected components (Tarjan), each after those that it points to. */
export function components<Vertex>(roots: Iterable<Vertex>, edges: Edges<Vertex>): Component<Vertex>[] {
  const found: Component<Vertex>[] = [];
  const pending: Vertex[] = [];
  /** For pending vertices: the lowest place in `pending` that each is known to reach. */
  const lowest = new Map<Vertex, number>();
  const pointsToItself = new Set<Vertex>();
  const lower = (from: Vertex, to: Vertex): void => {
    lowest.set(from, Math.min(lowest.get(from)!, lowest.get(to) ?? Infinity));
  };
  depthFirst(roots, edges, {
    enter: (vertex) => lowest.set(vertex, pending.push(vertex) - 1),
    revisit: (from, to) => (from === to ? pointsToItself.add(from) : lower(from, to)),
    leave: (vertex, parent) => {
      const place = lowest.get(vertex)!;
      if (pending[place] !== vertex) return lower(parent!, vertex);
      const members = pending.splice(place).reverse();
      for (const member of members) lowest.delete(member);
      found.push({ members, isCycle: members.length > 1 || pointsToItself.has(vertex) });
    },
  });
  return found;
}

/** Vertices through which every cycle passes: those at which a search from the roots first enters each. */
export function cycleHeads<Vertex>(roots: Iterable<Vertex>, edges: Edges<Vertex>): Set<Vertex> {
  const heads = new Set<Vertex>();
  depthFirst(roots, edges, { revisit: (_from, to, open) => open && heads.add(to) });
  return heads;
}
