import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseCase, rewriteCase, wantedSnapshot } from "./case-file.ts";
import { runInProcess } from "./run-in-process.ts";
import { PROJECT, sandbox } from "./sandbox.ts";

const CASES = join(PROJECT, "fixtures/cases");

// vitest.config.ts describes the modes.
const { MODE } = import.meta.env;

test.each(readdirSync(CASES))("%s", async (name) => {
  const path = join(CASES, name);
  const text = readFileSync(path, "utf8");
  const { args, exit, says, never, before } = parseCase(text);
  const workspace = sandbox(before);

  const start = workspace.snapshot();
  const { status, output } =
    MODE === "quick" ? await runInProcess(workspace, args) : workspace.run(args);
  const result = workspace.snapshot();
  // This comes first so that an update never records what a crash left behind.
  expect(output).not.toMatch("internal error");

  const current = MODE === "update" ? rewriteCase(text, start, result) : text;
  if (current !== text) writeFileSync(path, current);

  expect(result, output).toEqual(wantedSnapshot(parseCase(current), start));
  expect(status, output).toBe(exit);
  for (const pattern of says) expect(output).toMatch(pattern);
  for (const pattern of never) expect(output).not.toMatch(pattern);

  expect((await runInProcess(workspace, args)).output, "a second run").not.toMatch(
    "internal error",
  );
  expect(workspace.snapshot(), "a second run").toEqual(result);
});
