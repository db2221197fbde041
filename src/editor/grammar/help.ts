/** What an editor says of the language's own names. Each key is the name as it is written, with its parameters. */
import type { InputKind } from "../../ir/input.js";

export interface Help {
  name: string;
  usage: string;
  description: string;
}

function table(entries: Record<string, string>): ReadonlyMap<string, Help> {
  return new Map(
    Object.entries(entries).map(([usage, description]) => {
      const [name] = /^[%#]?\w+/.exec(usage)!;
      return [name, { name, usage, description }];
    }),
  );
}

const MATCH_TYPES = { text: "string", bytes: "Uint8Array", tokens: "Token[]" };

/** In a usage, `Match` stands for the type of a stretch of the input. */
export function usageOf({ usage }: Help, input: InputKind): string {
  return usage.replace(/\bMatch$/, MATCH_TYPES[input]);
}

const ORDERS = { be: "big-endian", le: "little-endian" };
const NUMBERS = { u: "An unsigned integer", i: "A signed integer", f: "An IEEE 754 number" };

const FIXED_SIZES = Object.entries(NUMBERS).flatMap(([letter, what]) =>
  (letter === "f" ? [32, 64] : [16, 32, 64]).flatMap((bits) =>
    Object.entries(ORDERS).map(([suffix, order]) => [
      `%${letter}${bits}${suffix} -> ${letter !== "f" && bits === 64 ? "bigint" : "number"}`,
      `${what} of ${bits / 8} bytes, ${order}.`,
    ]),
  ),
);

export const LIBRARY_HELP = table({
  "%eof": "Matches nothing, at the end of the input.",
  "%bol": "Matches nothing, at the start of a line. It does not skip first.",
  "%wordBoundary": "Matches nothing, with a word character on just one side. It does not skip first.",
  "%newline": "A line end: `\\n`, `\\r\\n` or `\\r`.",
  "%eol": "A line end, or the end of the input.",
  "%spaces": "One or more spaces and tabs.",
  "%ws": "One or more characters of Unicode white space, line ends included.",
  "%rest": "All up to the line end, or nothing. It does not skip first.",
  "%lineComment<open>": "A comment from `open` up to the line end.",
  "%blockComment<open, close>": "A comment from `open` over the first `close`. Without one, it fails hard.",
  "%nestedComment<open, close>": "A comment from `open` to `close`, which may have comments inside it.",
  "%nat -> number": "An integer in decimal digits, without a sign.",
  "%int -> number": "An integer in decimal digits, after an optional `+` or `-`.",
  "%hex -> number": "An integer in hexadecimal digits, with no sign and no prefix.",
  "%octal -> number": "An integer in octal digits, with no sign and no prefix.",
  "%binary -> number": "An integer in binary digits, with no sign and no prefix.",
  "%bigint -> bigint": "An integer of any size in decimal digits, after an optional `+` or `-`.",
  "%float -> number": "A decimal number, such as `1`, `-1.5`, `.5` or `1e-3`.",
  "%bounded<e, min, max>": "`e`, if its value is in that range, ends included.",
  "%ident -> string": "A Unicode identifier. `_` may start it.",
  "%dashIdent -> string": "A Unicode identifier, with `-` allowed after the first character.",
  "%string -> string": "A string in double or single quotes on one line, with JavaScript's escapes, which are decoded.",
  "%quoted<open, close, escape?> -> Match":
    "The text between `open` and the first `close`, across lines. `escape` is tried first, and its value is put in.",
  "%near<text, n> -> string": "As many characters as `text` has, of which at most `n` differ.",
  "%same<label> -> Match": "The text that an earlier label holds, once more.",
  "%until<stop, ignore?> -> Match": "The text up to `stop`, which it leaves. It steps over each `ignore` whole.",
  "%balanced<open, close, ignore?> -> Match":
    "A block that nests. It steps over each `ignore` whole, and gives the text inside.",
  "%ipv4 -> string": "An IPv4 address, such as `192.0.2.1`.",
  "%ipv6 -> string": "An IPv6 address, such as `2001:db8::1`.",
  "%mac -> string": "A MAC address: six pairs of hexadecimal digits, joined by `:` or by `-`.",
  "%uuid -> string": "A UUID: hexadecimal digits in groups of 8, 4, 4, 4 and 12.",
  "%isoDate -> string": "A date such as `2024-02-29`, if the calendar has that day.",
  "%isoDateTime -> string": "A date and a time, such as `2024-02-29T08:30Z`.",
  "%url -> string": "A URL: `scheme://host`, with optional user, port, path, query and fragment.",
  "%list<item, separator>": "An array of zero or more items. A separator may follow the last.",
  "%lazy<e, end>": "An array of the fewest `e` after which `end` matches. It leaves `end`.",
  "%greedy<e, end>": "An array of the most `e` after which `end` matches. It leaves `end`.",
  "%longest<a, b, …>": "The alternative that consumes most; of equals, the first.",
  "%anyOrder<a, b?, c*, …>": "The items in any order, each as often as its suffix says. It gives them as written.",
  "%trim<e> -> string": "`e`, with its value or its text trimmed.",
  "%located<e>": "`e`, with the value `{ value, start, end }`.",
  "%lines<item>": "An array of zero or more items, one to a line, not indented.",
  "%indented<item>": "A line end, then an array of items, one to a line, indented deeper than the block around them.",
  "%nextLine<item>": "A line end, then one item, indented like the current block.",
  "%token<e>": "`e` as one token: nothing is skipped inside it.",
  "%text<e> -> Match": "The text of `e` from its first token to its last. Unlike `$e`, it skips inside.",
  "%skipping<Rule, e>": "`e`, with `Rule` as the skip rule, even within a token.",
  "%reserved": "Any keyword of the grammar that is not `%soft`.",
  "%soft<keyword>": "A keyword that `%reserved` leaves out, so that it can be a name too.",
  "%super": "The body of the rule that this `#override` replaces.",
  "%try<e>": "`e`, with its hard failures made ordinary, so that other alternatives are tried.",
  "%fail<message>": "Always fails hard, with this message.",
  "%label<e, name>": "`e`. Errors call the failures at its start by this name.",
  "%hide<e>": "`e`. Errors list nothing in it as expected.",
  "%explain<e, reason>": "`e`. An error at its start gets this reason.",
  "%context<e, name>": "`e`. An error inside it gets this context.",
  "%recover<e, sync>": "`e`. If that fails, it records the error, goes on after `sync`, and gives an `Error` node.",
  "%expect<e>": "`e`. If that is missing, it records the error and goes on.",
  "%u8 -> number": "One byte, unsigned.",
  "%i8 -> number": "One byte, signed.",
  ...Object.fromEntries(FIXED_SIZES),
  "%varint -> number": "An unsigned integer in LEB128.",
  "%take<n> -> Uint8Array": "A view of the next `n` bytes. `n` is a number or a label.",
  "%within<n, e>": "`e`, which sees only the next `n` bytes, and must consume them all.",
  "%utf8<e> -> string": "The bytes that `e` matches, decoded. It fails if they are not UTF-8.",
  "%latin1<e> -> string": "The bytes that `e` matches, each as a character.",
  "%kind<name>": "One token whose kind is this text.",
});

export const ATTRIBUTE_HELP = table({
  "#start": "The `startRule` option may name this rule.",
  "#token": "The rule is one token: nothing is skipped inside it.",
  "#skip": "The rule is what may stand between tokens. A file has one.",
  "#word": "The rule is the word character, which may not follow a keyword.",
  "#memo": "The rule's results are always reused.",
  "#pure": "The rule's code has no effects that matter, so it may run less often.",
  "#effects": "The rule's code has effects, so it runs as often as backtracking would run it.",
  "#comment": "The rule matches a comment.",
  '#highlight("type")': "In an editor, the rule's tokens have this type.",
  "#override": "The rule replaces the base's rule of that name.",
  "#complete({ values, score, tag, description, meta })": "What completion offers where the rule is expected.",
  "#left": "Starts a level of operators that group to the left. Levels go from the loosest to the tightest.",
  "#right": "Starts a level of operators that group to the right.",
  "#none": "Starts a level of operators that cannot be chained.",
  "#atom": "Starts the operands, which are the tightest level.",
  '#extends "./base.fex"': "The grammar has all rules of that one, and may `#override` them.",
  "#input bytes": "The parser reads a `Uint8Array`. With `#input tokens<Type>`, it reads an array of tokens.",
  "#options { name?: Type }": "The types of the grammar's own parse options.",
  "#state { name: value }": "State that backtracking undoes. Code reads `state`, and calls `setState`.",
  '#nodes { type: "kind", end: false }': "Renames the nodes' fixed fields, or leaves them out.",
});

export const BUILTIN_HELP = table({
  "input: Match": "The whole input that is being parsed.",
  options: "The options of this parse.",
  "text(): Match": "The part of the input that the sequence has matched.",
  "offset(): number": "The offset at which the sequence starts.",
  "range(): { source, start, end }": "The sequence's place, as offsets.",
  "location(): SourceLocation": "The sequence's place, with lines and columns.",
  "error(message, location?, data?): never": "Ends the parse with an error that has this message.",
  "expected(what, location?): never": "Ends the parse with an error that says what was expected.",
  state: "The fields of `#state`, as they are at this point of the parse.",
  "setState(changes): void": "Changes fields of `#state`, until the parse backtracks.",
});
