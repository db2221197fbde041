/**
 * Grammars that read each level of `((…(1)…))` more than once, so that plain backtracking takes exponential time.
 * The tests count their steps, and the benchmarks time them.
 */

const fex = (name, source) => ({ name, filename: `${name.replaceAll(" ", "-")}.fex`, source });

const PEGGY_ARITHMETIC = `
  Sum = a:Product "+" b:Sum { return a + b; } / Product
  Product = a:Atom "*" b:Product { return a * b; } / Atom
  Atom = "(" inner:Sum ")" { return inner; } / digits:[0-9]+ { return parseInt(digits.join(""), 10); }`;

export const BACKTRACKING = [
  fex(
    "shared prefixes",
    `Sum = Atom "+" Sum / Atom "-" Sum / Atom
     Atom = "(" @Sum ")" / [0-9]`,
  ),
  fex(
    "prefixes in different rules",
    `Value = Pair / Call / Group / [0-9]
     Pair = "(" Value "," Value ")"
     Call = Group "!"
     Group = "(" @Value ")"`,
  ),
  fex(
    "lookahead",
    `Value = &(Group "=") @Group "=" / !(Group "!") @Group / [0-9]
     Group = "(" @Value ")"`,
  ),
  fex(
    "templates",
    `Value = Either<Between<"(", Value, ")">, "!", "?"> / [0-9]
     Either<Item, A, B> = @Item A / @Item B / Item
     Between<Open, Item, Close> = Open @Item Close`,
  ),
  {
    ...fex(
      "skipping",
      `Value = "(" from:Value ")" "=>" to:Value => Arrow / "(" inner:Value ")" => Group / digits:%nat => Number
       #skip Space = %ws / %blockComment<"/*", "*/">`,
    ),
    gap: " /* gap */\n",
  },
  fex(
    "state",
    `#state { depth: 0 }
     Value -> unknown = Open @Value Close "!" / Open @Value Close / &{ return state.depth > 0 } @[0-9]
     Open = "(" { setState({ depth: state.depth + 1 }) }
     Close = ")" { setState({ depth: state.depth - 1 }) }`,
  ),
  fex(
    "indirect left recursion",
    `Value = Call / Member / Atom
     Call = Value "!"
     Member = Value "." [a-z]
     Atom = "(" @Value ")" "?" / "(" @Value ")" / [0-9]`,
  ),
  fex(
    "precedence",
    `Value
       = #right "(" Value ")" "=>" Value
       / #left Value "+" Value
       / #left Value "*" Value
       / #atom "(" @Value ")" / [0-9]`,
  ),
  fex(
    "recovery",
    `Value = Group "!" / Group / [0-9]
     Group = "(" @%recover<Value, &")"> ")"`,
  ),
  { name: "Peggy", filename: "nested.peggy", source: PEGGY_ARITHMETIC },
  {
    name: "Peggy with effects and --cache",
    filename: "counting.peggy",
    source: `{ let atoms = 0; } ${PEGGY_ARITHMETIC.replace("return inner;", "atoms++; return inner;")}`,
    cache: true,
  },
];

/** One input that each of the grammars accepts, and two that each rejects. */
export function nestedInputs({ gap = "" }, depth) {
  const nest = (core, closed) => [..."(".repeat(depth), core, ...")".repeat(closed)].join(gap);
  return { accepted: nest("1", depth), "wrong at the core": nest("#", depth), unclosed: nest("1", depth - 1) };
}
