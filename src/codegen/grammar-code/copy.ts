import type { Place, Span } from "../../ir/source.js";
import type { Fragment } from "../assembly/fragments.js";
import { ModuleScope } from "../module-scope.js";
import { quote } from "../text.js";

/** Other text for a stretch of a grammar file. */
export interface Replacement extends Span {
  text: string;
}

/** Placeholders for the text of a place, with the `edits` in it, and with module specifiers and names as the output needs them. */
export function copyOf(
  scope: ModuleScope,
  place: Place,
  form: Fragment["form"],
  edits: readonly Replacement[] = [],
): string {
  const { fragments, settings } = scope;
  const part = (start: number, end: number, as: Fragment["form"]): string => {
    const origin = { place: { ...place, start, end }, copied: true };
    return fragments.add({ text: place.file.text.slice(start, end), form: as, origin });
  };
  const relocations = scope.specifiersAt(place).flatMap(({ start, end, specifier }) => {
    const moved = settings.relocate(specifier, place.file.path);
    return moved === specifier ? [] : { start, end, text: quote(moved) };
  });
  const renames = scope.renamedAt(place).flatMap(({ name, at, role }) => {
    const spelled = scope.spellingOf(name, place);
    if (spelled === name || edits.some(({ start, end }) => start <= at && at < end)) return [];
    const text = { plain: spelled, property: `${name}: ${spelled}`, export: `${spelled} as ${name}` }[role];
    return { start: at, end: at + name.length, text };
  });
  const all = [...edits, ...relocations, ...renames].filter(
    ({ start, end }) => place.start <= start && end <= place.end,
  );
  if (all.length === 0) return part(place.start, place.end, form);
  let [written, copied] = ["", place.start];
  for (const { start, end, text } of all.sort(
    (a, b) => a.start - b.start || Number(a.end > a.start) - Number(b.end > b.start),
  )) {
    const origin = { place: { ...place, start, end }, copied: false };
    written += part(copied, start, "inline") + fragments.add({ text, form: "inline", origin });
    copied = end;
  }
  return written + part(copied, place.end, "inline") + (form === "inline" ? "" : fragments.add({ text: "", form }));
}
