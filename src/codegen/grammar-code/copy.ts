import type { Place } from "../../ir/source.js";
import type { Fragment } from "../assembly/fragments.js";
import { ModuleScope } from "../module-scope.js";
import { quote } from "../text.js";

/** Placeholders for the text of a place, with its relative module specifiers as the output needs them. */
export function copyOf(scope: ModuleScope, place: Place, form: Fragment["form"]): string {
  const { fragments, settings } = scope;
  const part = (start: number, end: number, as: Fragment["form"]): string => {
    const origin = { place: { ...place, start, end }, copied: true };
    return fragments.add({ text: place.file.text.slice(start, end), form: as, origin });
  };
  let [written, copied] = ["", place.start];
  for (const { start, end, specifier } of scope.specifiersAt(place)) {
    const moved = settings.relocate(specifier, place.file.path);
    if (moved === specifier) continue;
    const origin = { place: { ...place, start, end }, copied: false };
    written += part(copied, start, "inline") + fragments.add({ text: quote(moved), form: "inline", origin });
    copied = end;
  }
  if (copied === place.start) return part(place.start, place.end, form);
  return written + part(copied, place.end, "inline") + (form === "inline" ? "" : fragments.add({ text: "", form }));
}
