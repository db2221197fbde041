/** The shapes of the railroad-diagrams package, typed, and those that it lacks. */
// @ts-expect-error: it comes without types.
import untyped from "railroad-diagrams";

export interface Shape {
  width: number;
  /** The height above and below the track. */
  up: number;
  down: number;
  needsSpace?: boolean;
  tagName: string;
  /** The package escapes these values, and the text of its boxes. */
  attrs: Record<string, string | number>;
  children: (Shape | string)[];
  /** Lays the shape out from a point on the track. */
  format(x: number, y: number, width: number): Shape;
  toString(): string;
}

interface Railroad {
  Diagram(item: Shape): Omit<Shape, "format"> & { format(...padding: number[]): unknown };
  Sequence(...items: Shape[]): Shape;
  Choice(straight: number, ...items: Shape[]): Shape;
  Optional(item: Shape): Shape;
  OneOrMore(item: Shape, back?: Shape): Shape;
  Terminal(text: string): Shape;
  NonTerminal(text: string): Shape;
  Comment(text: string): Shape;
  Skip(): Shape;
}

export const railroad = untyped as Railroad;

/** The package takes every character to be this wide. */
const CELL = 8;
const PADDING = 8;
const CAPTION_HEIGHT = 16;

export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function box(kind: "literal" | "pattern" | "rule" | "library" | "parameter", text: string): Shape {
  const shape = kind === "literal" || kind === "pattern" ? railroad.Terminal(text) : railroad.NonTerminal(text);
  shape.attrs.class = kind;
  shape.width += CELL * (text.match(/[\u1100-\u115f\u2600-\u27bf\u2e80-\ud7a3\uff01-\uff60]/g)?.length ?? 0);
  return shape;
}

export function linked(item: Shape, href: string): Shape {
  const link = railroad.Sequence(item);
  link.tagName = "a";
  link.attrs.href = href;
  return link;
}

/** A choice whose rows start one below the other. The package would centre them. */
export function stacked(items: Shape[]): Shape {
  const rows = items.map((item) => railroad.Sequence(item));
  const widest = rows.reduce((most, { width }) => Math.max(most, width), 0);
  const filler = (row: Shape): Shape => Object.assign(railroad.Skip(), { width: widest - row.width });
  return railroad.Choice(0, ...rows.map((row) => railroad.Sequence(row, filler(row))));
}

/** Words above the track. */
export function note(text: string): Shape {
  return captioned(railroad.Skip(), text, false);
}

export function framed(item: Shape, caption: string): Shape {
  return captioned(item, caption, true);
}

function captioned(item: Shape, caption: string, hasFrame: boolean): Shape {
  const group = railroad.Sequence(item);
  const padding = hasFrame ? PADDING : 0;
  const width = Math.max(group.width + 2 * padding, railroad.Comment(caption).width);
  const [up, down] = [group.up + padding, group.down + padding];

  const whole = railroad.Sequence();
  Object.assign(whole, { width, up: up + CAPTION_HEIGHT, down, needsSpace: hasFrame });
  whole.format = (x, y, room) => {
    const left = x + (room - width) / 2;
    whole.children.push(
      hasFrame ? `<rect class="frame" x="${left}" y="${y - up}" width="${width}" height="${up + down}" rx="6"/>` : "",
      `<text class="comment" x="${left + width / 2}" y="${y - up - 5}">${escapeMarkup(caption)}</text>`,
      group.format(x, y, room),
    );
    return whole;
  };
  return whole;
}
