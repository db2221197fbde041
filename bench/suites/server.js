/** From an edit of lua.fex to the language server's diagnostics, against a whole `fex check`. */
import { execFileSync, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { inProject } from "../harness/parsers.js";
import { median, race } from "../harness/race.js";
import { duration } from "../harness/units.js";

const [FEX, LUA] = ["bin/fex.js", "grammar/examples/lua.fex"].map(inProject);
const ROUNDS = 20;

/** Each kind of edit: what it changes, and the code of the diagnostic that shows it to have been seen. */
const EDITS = {
  "misspells a rule": [/(?<=Statements<)BlockEnd/, "BlockEnds", "undefined-rule"],
  "leaves it good": [/$/, '\nSpare = "spare"', "unused-rule"],
  "makes a type error": [/(?<== )state\.fault/, "state.faults", "type"],
};

async function timeEdits() {
  const server = spawn(process.execPath, [FEX, "lsp", "--stdio"]);
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, capabilities: {} });
  const [uri, text] = [pathToFileURL(LUA).href, readFileSync(LUA, "utf8")];
  let version = 0;
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "fex", version, text },
  });

  const edit = ([piece, replacement, code]) =>
    new Promise((resolve) => {
      const [start, textDocument] = [performance.now(), { uri, version: ++version }];
      connection.onNotification("textDocument/publishDiagnostics", (params) => {
        if (params.version === version && params.diagnostics.some((each) => each.code === code))
          resolve(performance.now() - start);
      });
      const contentChanges = [{ text: text.replace(piece, replacement) }];
      void connection.sendNotification("textDocument/didChange", { textDocument, contentChanges });
    });
  const times = new Map(Object.keys(EDITS).map((kind) => [kind, []]));
  for (let round = 0; round < ROUNDS; round++) for (const [kind, list] of times) list.push(await edit(EDITS[kind]));
  server.kill();
  return [...times].map(([kind, list]) => [kind, median(list)]);
}

export async function measure() {
  const [check] = race([() => execFileSync(process.execPath, [FEX, "check", LUA])], 5);
  console.log(`  fex check: ${duration(check)}`);
  return (await timeEdits()).map(([kind, time]) => {
    console.log(`  an edit that ${kind}: ${duration(time)}`);
    const work = `Diagnostics of \`lua.fex\` after an edit that ${kind}`;
    return { work, quantity: "time", against: "`fex check`", ratio: time / check };
  });
}
