/** The commands and their flags. Each command's module is loaded only when it runs. */
import { Command, Option } from "commander";
import { VERSION } from "../../../generated/embedded.js";
import { EXTRAS } from "../../ir/options.js";
import { addGrammarFlags, encodingOption, jsonObject, list, portNumber } from "./flags.js";
import { addPeggyFlags, moduleFormat } from "./peggy-flags.js";

export function program(): Command {
  const fex = new Command("fex")
    .description("Compiles a PEG grammar to a fast, typed parser that needs nothing else.")
    .version(VERSION, "-v, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print a command's help")
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError('Try "fex --help".')
    .addHelpText(
      "after",
      examples({
        "fex build calc.fex": "write calc.ts",
        'fex run calc.fex -e "1 + 2"': "try the grammar on a text",
        "fex check calc.fex": "find its errors, type errors too",
        "fex help build": "see a command's flags",
      }) + "\n\nExit codes: 0 for success, 1 for a problem in a grammar or an input, 2 for a wrong call.",
    );
  for (const add of [addBuild, addRun, addCheck, addTest, addFmt, addDiagram, addExplain, addPlayground, addLsp])
    add(fex);
  for (const command of fex.commands) command.showHelpAfterError(`Try "fex help ${command.name()}".`);
  return fex;
}

function addBuild(fex: Command): void {
  // Commander would keep this and --format in one field, and both may be given.
  const noFormat = Object.assign(new Option("--no-format", "leave the code unformatted, which is quicker"), {
    attributeName: () => "pretty",
  });
  const command = fex
    .command("build <grammar...>")
    .description("compile grammars to TypeScript or JavaScript")
    .option("-o, --output <path>", 'a file, a folder, or "-" to print (default: beside the grammar)')
    .addOption(new Option("--language <language>", "where -o does not say").choices(["ts", "js"]))
    .option("--format <format>", "the module format of JavaScript: es, commonjs or umd", moduleFormat)
    .option("-e, --export-var <name>", "the global variable that a umd parser sets")
    .addOption(noFormat)
    .option("-m, --source-map", "write a source map too")
    .option("--no-dts", "write no declaration file beside JavaScript")
    .option("--keep-imports", "do not adapt the code's relative imports to the output's folder")
    .option("--runtime <file>", "write the runtime there and import it, instead of inlining it")
    .addOption(new Option("--runtime-extension <ending>", "how to import a TypeScript runtime").choices(["ts", "js"]))
    .option("--with <extras>", `further entry points: ${EXTRAS.join(", ")}`, list)
    .option("-w, --watch", "build again whenever a grammar changes")
    .addOption(new Option("--check", "write nothing, and fail if an output is out of date").conflicts("watch"))
    .addHelpText(
      "after",
      examples({
        "fex build calc.fex": "write calc.ts",
        "fex build calc.fex -o lib/calc.js": "write JavaScript and its .d.ts",
        "fex build *.fex -o src/ --runtime src/peg.ts": "share one runtime",
        "fex build calc.fex --check": "in CI: is calc.ts up to date?",
      }),
    )
    .action(async (grammars, flags) => (await import("./commands/build.js")).build(grammars, flags));
  addPeggyFlags(addGrammarFlags(command));
}

function addRun(fex: Command): void {
  const command = fex
    .command("run <grammar> [file...]")
    .description("parse files, standard input or a text, and print the result as JSON")
    .option("-e, --text <text>", "parse this text")
    .option("--hex", "for a grammar of bytes: read the input as hex")
    .option("-S, --start <rule>", "start from this rule")
    .option("--options <json>", "the grammar's own parse options", jsonObject)
    .option("--each", "match the start rule again and again, and print a line for each record")
    .addOption(
      new Option("--tree", "print the syntax tree as an outline, also of input with errors").conflicts([
        "each",
        "trace",
        "traceRules",
        "profile",
      ]),
    )
    .option("--trace", "show the rules that were entered, matched and failed")
    .option("--trace-rules <rules>", "trace only these rules", list)
    .option("--profile", "list the rules by calls and by input read again")
    .addHelpText(
      "after",
      examples({
        "fex run json.fex data.json": "parse a file",
        'fex run calc.fex -e "1 +" --trace': "see why a text fails",
        "fex run csv.fex big.csv --each --start Row": "stream a file of any size",
        'fex run msgpack.fex --hex -e "92 01 c3"': "parse bytes",
        [`fex run args.fex -e '["-o", "a.txt"]'`]: "parse tokens",
      }),
    )
    .action(async (grammar, files, flags) => (await import("./commands/run.js")).run(grammar, files, flags));
  addGrammarFlags(command);
}

function addCheck(fex: Command): void {
  const command = fex
    .command("check <grammar...>")
    .description("report the problems of grammars, and the type errors in their code")
    .option("--json", "print them as JSON")
    .addHelpText("after", examples({ "fex check src/*.fex": "check all grammars" }))
    .action(async (grammars, flags) => (await import("./commands/check.js")).check(grammars, flags));
  addGrammarFlags(command);
}

function addTest(fex: Command): void {
  const command = fex
    .command("test <grammar...>")
    .description("run the examples in the .examples file beside each grammar")
    .option("-u, --update", "make the examples expect what the parser gives")
    .option("--coverage", "list the alternatives that no example matched")
    .addHelpText(
      "after",
      examples({ "fex test calc.fex": "run calc.examples" }) +
        "\n\nAn example in that file:\n  ## adds two numbers\n  > 1 + 2\n  value: 3",
    )
    .action(async (grammars, flags) => (await import("./commands/test.js")).test(grammars, flags));
  addGrammarFlags(command);
}

function addFmt(fex: Command): void {
  fex
    .command("fmt <grammar...>")
    .description('format grammars and their code in place, or standard input for "-"')
    .option("--check", "write nothing, and fail if a grammar is not formatted")
    .addOption(encodingOption())
    .addHelpText(
      "after",
      examples({
        "fex fmt src/*.fex": "format all grammars",
        "fex fmt --check src/*.fex": "in CI: are they formatted?",
      }),
    )
    .action(async (grammars, flags) => (await import("./commands/fmt.js")).fmt(grammars, flags));
}

function addDiagram(fex: Command): void {
  fex
    .command("diagram <grammar> [rule]")
    .description("draw railroad diagrams: all rules as an HTML page, or one as SVG")
    .option("-o, --output <file>", "write there instead of printing")
    .addOption(encodingOption())
    .addHelpText(
      "after",
      examples({
        "fex diagram json.fex -o json.html": "a page of all rules",
        "fex diagram json.fex Value -o value.svg": "a picture of one",
      }),
    )
    .action(async (grammar, rule, flags) => (await import("./commands/diagram.js")).diagram(grammar, rule, flags));
}

function addExplain(fex: Command): void {
  const command = fex
    .command("explain <grammar> [rule]")
    .description("show the optimized grammar, and what was inlined, fused and memoized")
    .addHelpText("after", examples({ "fex explain json.fex Value": "see what became of one rule" }))
    .action(async (grammar, rule, flags) => (await import("./commands/explain.js")).explain(grammar, rule, flags));
  addGrammarFlags(command);
}

function addPlayground(fex: Command): void {
  fex
    .command("playground [grammar]")
    .description("try grammars in the browser: serve the page on this machine, and print its address")
    .option("--port <n>", "the port to listen on (default: a free one)", portNumber)
    .addOption(new Option("-o, --output <folder>", "write a static site instead").conflicts("port"))
    .addOption(encodingOption())
    .addHelpText(
      "after",
      examples({ "fex playground calc.fex": "try a grammar", "fex playground calc.fex -o site": "publish it" }),
    )
    .action(async (grammar, flags) => (await import("./commands/playground.js")).playground(grammar, flags));
}

function addLsp(fex: Command): void {
  fex
    .command("lsp")
    .description("run a language server for grammars, or for the language that one describes")
    .option("--stdio", "talk over standard input and output, which is the only way")
    .option("--grammar <file>", "serve the language of this grammar")
    // Clients that are built on vscode-languageclient pass this, and the server's library reads it.
    .option("--clientProcessId <id>", "end when this process does")
    .addOption(encodingOption())
    .addHelpText(
      "after",
      examples({
        "fex lsp --stdio": "for .fex, .peggy and .pegjs files",
        "fex lsp --stdio --grammar calc.fex": "for texts in the language of calc.fex",
      }),
    )
    .action(async (flags) => (await import("./commands/lsp.js")).lsp(flags));
}

function examples(calls: Record<string, string>): string {
  const width = Math.max(...Object.keys(calls).map((call) => call.length));
  return ["\nExamples:", ...Object.entries(calls).map(([call, what]) => `${call.padEnd(width)}  ${what}`)].join("\n  ");
}
