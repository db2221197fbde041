/** Which imports are meant for the plugin. */
export const GRAMMAR_FILE = /\.(fex|peggy|pegjs)$/;

/** Whether an import asks for the file itself, as `g.fex?raw` and `with { type: "text" }` do, and not for its parser. */
export function asksForFile(query: string, attributes: Readonly<Record<string, string>> = {}): boolean {
  return /[?&](raw|url|inline)([&=#]|$)/.test(query) || attributes.type !== undefined;
}
