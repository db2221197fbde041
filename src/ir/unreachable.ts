/** Ends a switch over kinds. A kind that the switch leaves out is then a compile error. */
export function unreachable(value: never): never {
  throw new Error(`The compiler does not know the kind ${String((value as { kind?: unknown }).kind)}.`);
}
