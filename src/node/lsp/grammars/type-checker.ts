import type { Session } from "../session.js";
import { Thread } from "../thread.js";
import type { TypesApi } from "./types-thread.js";

/** Types can be written that take TypeScript hours. */
const SECONDS = 60;

/** Gives `undefined` if the call is no longer wanted, or has failed. The server then does without TypeScript. */
export type TypeChecker = <Name extends keyof TypesApi>(
  name: Name,
  args: Parameters<TypesApi[Name]>,
  isWanted: () => boolean,
) => Promise<Awaited<ReturnType<TypesApi[Name]>> | undefined>;

export function typeChecker(session: Session): TypeChecker {
  const thread = new Thread<TypesApi>(new URL("types-thread.js", import.meta.url));
  return (name, args, isWanted) =>
    thread.call(name, args, { seconds: SECONDS, isWanted }).catch((error: Error) => {
      session.log(`TypeScript ${error.message}.`);
      return undefined;
    });
}
