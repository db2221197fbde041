import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { Thread } from "../../src/node/lsp/thread.js";
import { project } from "../cli/project.js";

test("a thread that never answers is stopped, and the next call gets a new one", async () => {
  const module = new URL("../../dist/src/node/lsp/thread.js", import.meta.url);
  const { path } = project({
    "script.mjs": `import { answerCalls } from "${module}";
      let calls = 0;
      answerCalls({ count: () => ++calls, loop() { for (;;); }, fail() { throw new TypeError("no"); } });`,
  });
  const thread = new Thread(pathToFileURL(path("script.mjs")));
  const patient = { seconds: 150 };
  expect(await thread.call("count", [], patient)).toBe(1);
  await expect(thread.call("fail", [], patient)).rejects.toThrow("threw TypeError: no");
  expect(await thread.call("count", [], patient)).toBe(2);

  let hasFailed = false;
  const looping = thread.call("loop", [], { seconds: 0.05, onFailure: () => (hasFailed = true) });
  const dropped = thread.call("count", [], { ...patient, isWanted: () => !hasFailed });
  await expect(looping).rejects.toThrow("did not finish within 0.05 seconds");
  expect([await dropped, await thread.call("count", [], patient)]).toEqual([undefined, 1]);
  thread.stop();
});
