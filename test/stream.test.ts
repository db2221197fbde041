/** When a stream yields, and what runs meanwhile. That its values do not depend on chunks is a property. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { regexProbe } from "../src/analysis/regex-probe.js";
import { loadSync } from "../src/node/index.js";

async function collect(items) {
  const collected = [];
  for await (const item of items) collected.push(item);
  return collected;
}

/** A client that sends its chunks and then waits for a reply. */
async function* waiting(chunks) {
  yield* chunks;
  await new Promise(() => {});
}

test("module code may declare the names of the timers", async () => {
  const parser = loadSync('{{ const setTimeout = 1, clearTimeout = 2 }}\nS = @$[a-z]+ ";"');
  expect(await collect(parser.parseEach(["a;", "b;"]))).toEqual(["a", "b"]);
});

test.each([
  ['%/a+/ / !([^ab] .) "a"', [" ", " "]],
  ['"a" / &"-->" %explain<[], "No comment is open."> / "b"', ["-", "-", ">"]],
])("an error waits for the text that only its message depends on: %s", async (rule, chunks) => {
  const parser = loadSync(`Record = ${rule}`);
  const { message, reasons } = parser.tryParse(chunks.join("")).errors[0];
  await expect(collect(parser.parseEach(chunks))).rejects.toMatchObject({ message, reasons });
});

describe("a finished record is yielded without more input", () => {
  test.each([
    ['@$[a-z]+ "\\n"', ["a".repeat(5000), "b\n"]],
    ["%/[a-z]+;/", ["ab", "c;"]],
    ["%/<!--[^]*?-->/", ["<!-- a --", ">"]],
    ["%/(['\"]).*?\\1/", ["'a", "\"'"]],
    ["%/<(\\w+)>.*?<\\/\\1>/", ["<ab></a></a", "b>"]],
    ["%/\\d{3}|[a-z]+!/", ["12", "3"]],
    ['%/"(?:[^"\\\\]+|\\\\.)*"/', [`"${"a".repeat(20)}"`]],
    ['$([^\\r]* "\\r")', ["a", "\r"]],
  ])("%s", async (rule, chunks) => {
    const { value } = await loadSync(`Record = ${rule}`).parseEach(waiting(chunks)).next();
    expect(value).toBe(chunks.join("").replace("\n", ""));
  });

  const lines = loadSync('{ options.attempts.count++ }\nLine = @$[a-z]+ "\\n"');
  const trickle = [...Array(3000).fill("a".repeat(100)), "\n"];

  test("also after thousands of chunks, which are not each tried, and the loop can then be left", async () => {
    const attempts = { count: 0 };
    for await (const line of lines.parseEach(waiting(trickle), { attempts })) {
      expect(line).toHaveLength(300_000);
      break;
    }
    expect(attempts.count).toBeLessThan(400);
  });

  test("and before a failure of the source", async () => {
    const records = lines.parseEach(
      (function* () {
        yield* trickle;
        throw new Error("The line is down.");
      })(),
      { attempts: { count: 0 } },
    );
    expect((await records.next()).value).toHaveLength(300_000);
    await expect(records.next()).rejects.toThrow("The line is down.");
  });

  test("an error too, once the word that it quotes is whole", async () => {
    const next = loadSync('Record = "ok;"')
      .parseEach(waiting(["wr", "ong", ";"]))
      .next();
    await expect(next).rejects.toThrow('Expected "ok;" but "wrong" found.');
  });
});

describe("effects run once, however a record is cut, in a grammar with", () => {
  test.each([
    ["%int", 'Id "," %int %eol', "a,1\nb,22\n"],
    ["%same", "Id q:$[#]+ [a-z] %same<q> %eol", "a##x##\nb#y#\n"],
    ["a count", 'Id n:%nat ":" .|n|', "a2:xyb0:"],
    ["%indented", 'Id ":" %indented<Id> "\\n."', "a:\n b\n c\n.d:\n\te\n."],
    ["%recover", '%recover<Id "=" Id ";", ";">', "a=b;c=!;"],
    ["an error", 'Id "=" Id ";"', "a=b;c=d wrong;"],
    ["a predicate on the state", 'Id Up+ &{ return state.n === 2 } Id ";"', "a++b;c++d;"],
    ["left recursion", 'Sum ";"\nSum = Left "+" %nat Id / Id\nLeft = Sum', "a+1b+2c;d;"],
  ])("%s", async (_, rule, text) => {
    const parser = loadSync(`#state { n: 0 }
      Record = ${rule}
      #effects Id = name:[a-z] { options.seen.push(name) }
      Up = "+" { setState({ n: state.n + 1 }) }`);
    const effectsOf = async (chunks) => {
      const seen = [];
      await collect(parser.parseEach(chunks, { seen })).catch((error) => seen.push(error.message));
      return seen;
    };
    const whole = await effectsOf([text]);
    expect(whole.filter((name) => name === "c" || name === "b").length).toBeGreaterThan(0);
    expect(await effectsOf([...text])).toEqual(whole);
  });
});

test.each([
  ["%/\\p{RGI_Emoji}/v / .", "👨‍👩‍👧🇩🇪#️⃣x"],
  ["%/[\\q{abc|ab}x]+/v / .", "abcabxa"],
  ["[^\\r\\n]* [\\r\\n] { return location().end }", "a\r\nb\rc\r"],
  ['"a" "\\n"', "a\na\r\n"],
])("%s does not depend on chunks", async (rule, text) => {
  const parser = loadSync(`Record = ${rule}`);
  const outcomeOf = (chunks) => collect(parser.parseEach(chunks)).catch(({ message, location }) => [message, location]);
  expect(await outcomeOf([...text])).toEqual(await outcomeOf([text]));
});

describe("the probe of a regular expression", () => {
  const matchOf = (source, flags, text) => {
    const regex = new RegExp(source, `${flags}y`);
    return regex.test(text) ? regex.lastIndex : -1;
  };
  const waits = (source, flags, text) => matchOf(regexProbe(`(?:${source})`, flags), flags, `${text}\0`) > text.length;

  test("takes no more ways than the expression itself", () => {
    expect(waits('(?:[^"\\\\]+|\\\\.)*', "", `${"a".repeat(200)}"`)).toBe(false);
    expect(waits("[a-z]+", "", "a".repeat(20_000_000))).toBe(true);
  });

  test("never lets a result pass that more text would change", () => {
    const { pattern } = fc.letrec((tie) => ({
      atom: fc.oneof(
        { depthSize: "medium" },
        fc.constantFrom("a", "b", "a", "b", ".", "[^a]", "\\s", "\\1", "\\2"),
        fc.tuple(fc.constantFrom("(", "(", "(?:"), tie("pattern")).map(([open, inner]) => `${open}${inner})`),
      ),
      element: fc.oneof(
        { depthSize: "medium" },
        fc
          .tuple(tie("atom"), fc.constantFrom("", "", "*", "+", "?", "*?", "+?", "{2}", "{1,2}"))
          .map((p) => p.join("")),
        fc.constantFrom("$", "^", "\\b", "\\B"),
        fc
          .tuple(fc.constantFrom("(?=", "(?!", "(?<=", "(?<!"), tie("pattern"))
          .map(([open, inner]) => `${open}${inner})`),
      ),
      pattern: fc
        .array(fc.array(tie("element"), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
        .map((ways) => ways.map((way) => way.join("")).join("|")),
    }));
    const text = fc.string({ unit: fc.constantFrom("a", "a", "b", "\n", "A"), maxLength: 6 });
    let decided = 0;
    fc.assert(
      fc.property(pattern, fc.constantFrom("", "i", "m", "s"), text, (source, flags, whole) => {
        for (let length = 0; length < whole.length; length++) {
          if (waits(source, flags, whole.slice(0, length))) continue;
          decided++;
          expect(matchOf(source, flags, whole.slice(0, length))).toBe(matchOf(source, flags, whole));
        }
      }),
      { seed: Number(process.env.FEX_SEED) || 1, numRuns: Number(process.env.FEX_RUNS) || 1500 },
    );
    expect(decided).toBeGreaterThan(1000);
  });
});
