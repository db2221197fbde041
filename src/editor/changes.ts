import type { TreeEdit } from "../runtime/tree/syntax-tree.js";

/** The one edit that makes `next` of `old`, and leaves the most of both ends. */
export function changeBetween(old: string, next: string): TreeEdit {
  const shorter = Math.min(old.length, next.length);
  let [start, kept] = [0, 0];
  while (start < shorter && old.charCodeAt(start) === next.charCodeAt(start)) start++;
  while (start + kept < shorter && old.charCodeAt(old.length - kept - 1) === next.charCodeAt(next.length - kept - 1))
    kept++;
  return { start, end: old.length - kept, text: next.slice(start, next.length - kept) };
}
