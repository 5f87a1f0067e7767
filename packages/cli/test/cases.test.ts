import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseCase } from "./case-file.ts";
import { PROJECT, sandbox } from "./sandbox.ts";

const CASES = join(PROJECT, "fixtures/cases");

test.each(readdirSync(CASES))("%s", (name) => {
  const { args, exit, says, never, before, after } = parseCase(
    readFileSync(join(CASES, name), "utf8"),
  );
  const workspace = sandbox(before);
  const changed = Object.entries(after).map(([path, bytes]) => [path, bytes.toString("latin1")]);
  const wanted = { ...workspace.snapshot(), ...Object.fromEntries(changed) };

  const { status, output } = workspace.run(args);
  expect(workspace.snapshot(), output).toEqual(wanted);
  expect(status, output).toBe(exit);
  for (const pattern of says) expect(output).toMatch(new RegExp(pattern));
  for (const pattern of [...never, "internal error"])
    expect(output).not.toMatch(new RegExp(pattern));

  if (changed.length > 0) {
    workspace.run(args);
    expect(workspace.snapshot(), "a second run").toEqual(wanted);
  }
});
