/** Valid inputs that between them use every construct of each example grammar. */
export const samples = {
  json: [
    '{"a": [1, -0, 2.5e-3, true, false, null], "__proto__": {"b": {}}, "a": []}',
    String.raw` ["\u00e9\ud83d\n\"\\\/\b\f\r\t", "😀", 10E+2] `,
  ],
  jsonc: ['// top\n{"a": [1, 2,], /* b */ "c": {"d": "//",},} // end', '/**/[/***/null\r,\t"/*"]'],
  graphql: [
    'query Q($a: [Int!]! = [1] @d, "x" $b: T) @e { f: g(h: $a, i: {j: -1.5e3, k: null}) { ...F ... on T { l } ... @m { n } } }',
    '{ a(b: true c: "\\u00e9\\u{1F600}\\ud83d\\ude00\\n" d: E) } # c\n"d" fragment F on T { a } mutation { b } subscription S { c }',
    '"""\n  a\r\n    \\""" b\n\n""" type T implements & A & B @d(e: 0) { "f" g(h: I = 1 @j): [K] } interface U implements V { a: B }',
    'schema @a { query: Q } scalar S @b union U = | A | B enum E { "v" V @c } input I { a: B! = {} }',
    "directive @d(a: B) repeatable on | FIELD | ENUM_VALUE extend schema { mutation: M } extend scalar S @a",
    "extend type T implements A extend interface I { a: B } extend union U = A extend enum E @a extend input I { a: B }",
  ],
  csv: ['a,"b ""c""",\r\n"1\n2",é,3', "\uFEFFsep=;\na;b,c\r;\r"],
  calculator: ["-2 ^ 2 + sqrt(16) * (pi - .5e1) / +3 % 2"],
  outline: ["Release # soon\n  [x] Write it @docs @to-do\n\n  [ ] Publish\n    C# port\nRest\n"],
  query: [
    "select distinct a, count(*) as n from t where not a is null and b not in (1, 'it''s') order by n desc limit 5;",
    "SELECT * FROM \"my table\" /* c */ WHERE -a * (b + 1) <= 2 or c like 'x' || d -- e",
  ],
  toml: [
    "a = 1_000\nb.c = -0.5e+1_0 # note\n\"d e\".'f' = [0xfF, 0o7, 0b1, inf, -nan, true,\n # c\n]\n",
    "[a.b]\nc = {d.e = 1, f = {}}\n[a]\nd = 2\n[[t]]\nx = 1\n[t.u]\n[[t]]\n[t.u]\n",
    String.raw`a = "\u00e9\U0001F600\t\""` + "\nb = \"\"\"\nx\\\n  y\"\"\"\"\nc = '''\n''z'''\n",
    "a = 1979-05-27T07:32:00.5-07:00\nb = 2024-02-29\nc = 07:32:00\nd = 1979-05-27 07:32:00\r\n",
  ],
  lua: [
    "local a, b = 1, nil; a.b[1], c = f(a)(b):m 'x' {1}, ...",
    "local function f(a, ...) return a, ... end function t.u:v(x) return end",
    "if a < b then f() elseif not c then g() else return; end",
    "while true do if a then break end end repeat local x = 1 until x ~= 2",
    "for i = 1, #t, 2 do f(i) end for k, v in pairs(t) do do break end end",
    "do goto done; local x = 1 ::done:: ; end ::top:: f(function() goto a ::a:: end) goto top",
    "repeat goto next ::next:: local y until y",
    "x = -a ^ b .. c // 2 % 3 + (d or e and f) << 1 >> 2 & 3 | 4 ~ ~5 == 6 >= 7",
    "t = {1, a = 2; [b] = 3, c == d, [[e]], function(...) end,}",
    "n = {3, 3., .5, 1e-3, 0xfF, 0x0.8p+1, 0xA.b}",
    String.raw`s = "a\n\x41\65\255\u{20AC}\z  b\"" .. 'c\'\\'`,
    "#!/bin/lua\ns = [==[\n]]]==] --[[ a\n]] f[[b]] -- c\n--[= d\nreturn s",
  ],
};
