/** An immutable list, newest first. */
export type Linked<Item> = [last: Item, earlier: Linked<Item>] | undefined;

/** Oldest first. */
export function listOfLinked<Item>(linked: Linked<Item>): Item[] {
  const list: Item[] = [];
  for (let rest = linked; rest; rest = rest[1]) list.push(rest[0]);
  return list.reverse();
}
