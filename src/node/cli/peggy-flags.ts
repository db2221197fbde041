import { Option, type Command } from "commander";
import { UsageError } from "./failure.js";

const NO_PLUGINS = "fex has no compiler plugins.";
const NO_EXTRA_OPTIONS = "Give each option as a flag of its own.";

/** Peggy's flags that `fex build` does not have, and what to do instead. */
const UNSUPPORTED = {
  "--plugin [module]": NO_PLUGINS,
  "--extra-options [json]": NO_EXTRA_OPTIONS,
  "-c, --extra-options-file [file]": NO_EXTRA_OPTIONS,
  "-D, --dependencies [json]": "Use --dependency name:module.",
  "--multi-output [folder]": "Use -o with a folder.",
  "--return-types [json]": 'In a .fex grammar, types are inferred, or declared as in "Rule -> Type = …".',
  "--ast": '"fex explain" prints the grammar as the compiler sees it.',
  "--trace": 'Use --with trace, or "fex run --trace".',
  "-t, --test [text]": 'Use "fex run <grammar> -e <text>".',
  "-T, --test-file [file]": 'Use "fex run <grammar> <file>".',
  "-S, --start-rule [rule]": 'Use --allowed-start-rules, or "fex run --start".',
};

export function addPeggyFlags(command: Command): Command {
  // Declarations are written unless --no-dts is given.
  command.addOption(new Option("--dts").hideHelp());
  for (const [flags, advice] of Object.entries(UNSUPPORTED)) {
    const option = new Option(flags).hideHelp();
    command.addOption(option).on(`option:${option.name()}`, () => {
      throw new UsageError(`Peggy's flag ${option.long} is not supported. ${advice}`);
    });
  }
  return command;
}

export function moduleFormat(name: string): string {
  if (["es", "commonjs", "umd"].includes(name)) return name;
  throw new UsageError(
    ["amd", "bare", "globals"].includes(name)
      ? `Peggy's format "${name}" is not supported. Use --format umd, with --export-var for a global variable.`
      : `There is no format "${name}". The formats are es, commonjs and umd.`,
  );
}
