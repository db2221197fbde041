import { CommanderError } from "commander";
import { EXIT, report } from "./failure.js";
import { program } from "./program.js";
import { fileFailure } from "./read.js";

/** Runs one command and sets the exit code. */
export async function main(args: readonly string[]): Promise<void> {
  // A reader that has had enough, such as `head`, is no failure.
  const onOutputError = (error: NodeJS.ErrnoException): never => {
    if (error.code !== "EPIPE") report(fileFailure("write", "the output", error));
    process.exit();
  };
  process.stdout.on("error", onOutputError);
  process.stderr.on("error", () => process.exit());
  // A grammar's code may throw from a timer or a promise.
  process.on("uncaughtException", (error) => {
    report(error);
    process.exit();
  });

  try {
    await program().parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) report(error);
    else if (error.exitCode !== 0) process.exitCode = EXIT.wrongCall;
  }
}
