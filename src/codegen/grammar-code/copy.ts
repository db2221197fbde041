import { specifiersIn } from "../../code/outline/imports.js";
import { textAt, type Place } from "../../ir/source.js";
import type { Fragment } from "../assembly/fragments.js";
import { ModuleScope } from "../module-scope.js";
import { quote } from "../text.js";

/** Placeholders for the text of a place, with its relative module specifiers as the output needs them. */
export function copyOf(scope: ModuleScope, place: Place, form: Fragment["form"]): string {
  const { fragments, settings } = scope;
  const text = textAt(place);
  const part = (start: number, end: number, as: Fragment["form"]): string => {
    const origin = { place: { ...place, start: place.start + start, end: place.start + end }, copied: true };
    return fragments.add({ text: text.slice(start, end), form: as, origin });
  };
  let [written, copied] = ["", 0];
  for (const { start, end, specifier } of /import|require|from/.test(text) ? specifiersIn(text) : []) {
    const moved = settings.relocate(specifier, place.file.path);
    if (moved === specifier) continue;
    const origin = { place: { ...place, start: place.start + start, end: place.start + end }, copied: false };
    written += part(copied, start, "inline") + fragments.add({ text: quote(moved), form: "inline", origin });
    copied = end;
  }
  if (copied === 0) return part(0, text.length, form);
  return written + part(copied, text.length, "inline") + (form === "inline" ? "" : fragments.add({ text: "", form }));
}
