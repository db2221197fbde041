/** Any value as valid JSON, at any depth. docs/cli.md lists what becomes of the values that JSON does not have. */

interface Container {
  source: object;
  /** `null` for an array. */
  keys: string[] | null;
  items: ArrayLike<unknown>;
}

interface Frame {
  container: Container;
  next: number;
  /** What comes before the closing bracket; empty if all is on one line. */
  margin: string;
}

const LINE_WIDTH = 100;
/** Indenting without end would make the text quadratic in the depth. */
const DEEPEST_INDENT = 40;
const PIECE_SIZE = 1 << 16;

export type Layout = "indented" | "compact";

export function toJson(value: unknown, layout: Layout): string {
  return [...jsonPieces(value, layout)].join("");
}

/** In pieces, since the whole may be longer than a string can be. When indented, what fits on a line stays on it. */
export function* jsonPieces(root: unknown, layout: Layout): Generator<string> {
  const stack: Frame[] = [];
  const ancestors = new Set<object>();

  const begin = (value: unknown): string => {
    const shape = shapeOf(value, ancestors);
    if (typeof shape === "string") return shape;
    const indents = layout === "indented" && stack.length < DEEPEST_INDENT;
    const line = indents ? oneLine(shape, LINE_WIDTH - 2 * stack.length, ancestors) : null;
    if (line !== null) return line;
    ancestors.add(shape.source);
    stack.push({ container: shape, next: 0, margin: indents ? `\n${"  ".repeat(stack.length)}` : "" });
    return shape.keys ? "{" : "[";
  };

  let text = begin(root);
  for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
    const { container, margin } = frame;
    const index = frame.next++;
    if (index < container.items.length) {
      if (index > 0) text += ",";
      if (margin) text += `${margin}  `;
      if (container.keys) text += JSON.stringify(container.keys[index]) + (margin ? ": " : ":");
      text += begin(container.items[index]);
    } else {
      text += margin + (container.keys ? "}" : "]");
      ancestors.delete(container.source);
      stack.pop();
    }
    if (text.length >= PIECE_SIZE) {
      yield text;
      text = "";
    }
  }
  yield text;
}

/** `null` if it needs more than `room`, which also bounds the recursion. */
function oneLine({ source, keys, items }: Container, room: number, ancestors: Set<object>): string | null {
  const [open, close] = keys ? ["{ ", " }"] : ["[", "]"];
  if (3 * items.length > room) return null;
  let text: string | null = open;
  ancestors.add(source);
  for (let index = 0; text !== null && index < items.length; index++) {
    text += (index > 0 ? ", " : "") + (keys ? `${JSON.stringify(keys[index])}: ` : "");
    const left: number = room - text.length - close.length;
    const shape = shapeOf(items[index], ancestors);
    const item = typeof shape === "string" ? shape : oneLine(shape, left, ancestors);
    text = item !== null && item.length <= left ? text + item : null;
  }
  ancestors.delete(source);
  return text === null ? null : text + close;
}

function shapeOf(given: unknown, ancestors: ReadonlySet<object>): string | Container {
  if (typeof given !== "object" || given === null) return scalar(given);
  if (ancestors.has(given)) return '"[Circular]"';
  const value: unknown = "toJSON" in given && typeof given.toJSON === "function" ? given.toJSON() : given;
  if (typeof value !== "object" || value === null) return scalar(value);
  if (value instanceof RegExp || value instanceof Error) return scalar(String(value));
  const { keys, items } = contentsOf(value);
  return items.length > 0 ? { source: given, keys, items } : keys ? "{}" : "[]";
}

function contentsOf(value: object): Omit<Container, "source"> {
  if (Array.isArray(value)) return { keys: null, items: value };
  if (value instanceof Map) {
    const keys: unknown[] = [...value.keys()];
    return keys.every((key) => typeof key === "string")
      ? { keys, items: [...value.values()] }
      : { keys: null, items: [...value] };
  }
  if (value instanceof Set) return { keys: null, items: [...value] };
  if (ArrayBuffer.isView(value)) return { keys: null, items: Object.values(value) };
  const fields = value as Record<string, unknown>;
  const keys = Object.keys(fields).filter((key) => fields[key] !== undefined);
  return { keys, items: keys.map((key) => fields[key]) };
}

function scalar(value: unknown): string {
  switch (typeof value) {
    case "undefined":
      return "null";
    case "bigint":
      return `${value}`;
    case "number":
      return Object.is(value, -0) ? "-0" : Number.isFinite(value) ? `${value}` : `"${value}"`;
    case "function":
      return JSON.stringify(`[Function ${value.name || "anonymous"}]`);
    case "symbol":
      return JSON.stringify(value.toString());
    default:
      return JSON.stringify(value);
  }
}
