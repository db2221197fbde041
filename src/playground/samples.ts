/** An input for each grammar of grammar/examples, in the order of the menu. */
export const SAMPLES: Record<string, string> = {
  "calculator.fex": "2 * (3 + 4) ^ 2 - sqrt(16) / cos(pi)",
  "json.fex": `{
  "name": "Voyager 1",
  "launched": 1977,
  "active": true,
  "visited": ["Jupiter", "Saturn"],
  "distance": { "value": 1.65e2, "unit": "au" }
}
`,
  "jsonc.fex": `{
  // Comments and trailing commas are allowed.
  "compilerOptions": {
    "target": "es2022",
    "strict": true, /* always */
  },
  "include": ["src", "test",],
}
`,
  "csv.fex": `city,country,"population, in millions"
Lagos,Nigeria,16.5
"Washington, D.C.",United States,0.7
`,
  "toml.fex": `title = "Inventory"

[server]
ports = [8000, 8001] # both are open
started = 2024-05-27T07:32:00Z

[[items]]
name = "hammer"
serial = 9007199254740993
`,
  "outline.fex": `Release  # by Friday
  [x] Write the manual @docs
  [ ] Publish
    Tag the commit @git
Rest
`,
  "query.fex": `select city, count(*) as people
from users -- one row for each person
where age >= 18 and name like 'A%'
order by people desc
limit 10
`,
  "graphql.fex": `query Shelf($first: Int = 10) {
  books(first: $first, genre: "poetry") {
    title
    author { name } # no more than that
  }
}
`,
  "lua.fex": `-- The total of an order
local function price(item)
  return item.cost * (1 + 0.25)
end

print("total", price({ cost = 8 }))
`,
  "msgpack.fex": `83
a4 6e 61 6d 65  a7 56 6f 79 61 67 65 72
a4 73 65 6e 74  d6 ff 0e 70 cc e0
a5 73 70 65 65 64  92 11 ca 3f c0 00 00
`,
  "resp.fex": `2a 32 0d 0a
24 35 0d 0a 68 65 6c 6c 6f 0d 0a
3a 34 32 0d 0a
`,
};

/** The menu's example of Peggy's dialect, of which grammar/examples has none. */
export const PEGGY_EXAMPLE = {
  name: "duration.peggy",
  input: "1h 30min 15s",
  text: `// A duration such as "1h 30min", in seconds. This grammar is in Peggy's dialect.

{{
const SECONDS = { d: 86400, h: 3600, min: 60, s: 1 };
}}

Duration
  = _ parts:Part|1.., _| _ { return parts.reduce((sum, part) => sum + part); }

Part
  = count:Integer _ unit:Unit { return count * SECONDS[unit]; }

Unit = "d" / "h" / "min" / "s"

Integer "integer"
  = digits:$[0-9]+ { return Number(digits); }

_ "white space"
  = [ \\t\\r\\n]*
`,
};
