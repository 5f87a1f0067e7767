// Edits the workspaces of the cases at random, and holds each cached plan against an uncached one.
import * as fs from "node:fs";
import { dirname, extname, join } from "node:path";
import { applyPlan } from "@deplark/engine";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { planWorkspace } from "../src/workspace/plan-workspace.ts";
import { parseCase } from "./case-file.ts";
import { PROJECT, sandbox, temporaryDirectory } from "./sandbox.ts";

// The sources are not a bundle, and would otherwise run without a cache.
vi.mock("../src/workspace/program.ts", () => ({ WORKER: undefined, programDigest: () => "test" }));

const CASES = join(PROJECT, "fixtures/cases");
const PREFIXES = ["ts", "ocaml", "coq", "proto", "go", "python", "cc", "java", "extension", "safe"];
const CASES_OF_EACH = 4;

const step = fc.record({
  action: fc.constantFrom("empty", "delete", "swap", "copy", "drop a line", "restore"),
  picks: fc.tuple(fc.noBias(fc.nat()), fc.noBias(fc.nat())),
});

const names = PREFIXES.flatMap((prefix, seed) => {
  const own = fs.readdirSync(CASES).filter((name) => name.startsWith(prefix));
  return own.length === 0
    ? []
    : fc.sample(fc.subarray(own, { minLength: CASES_OF_EACH, maxLength: CASES_OF_EACH }), {
        seed,
        numRuns: 1,
      })[0];
});

test.each(names.map((name, seed) => ({ name, seed })))("$name", async ({ name, seed }) => {
  const { before } = parseCase(fs.readFileSync(join(CASES, name), "utf8"));
  const { root, write } = sandbox(before);
  const paths = Object.keys(before);
  const options = { lang: ["all"], cacheDirectory: temporaryDirectory() };

  async function compare(after: string, directories: string[] = []) {
    const cached = await planWorkspace(root, { ...options, directories });
    expect(cached, `after ${after}, in ${directories}`).toEqual(
      await planWorkspace(root, { ...options, directories, cache: false }),
    );
    return cached;
  }

  // Only packages without changes are kept, so the edits start from a workspace that is up to date.
  applyPlan(root, await compare("nothing"));
  await compare("an update");
  const start = Object.fromEntries(paths.map((path) => [path, fs.readFileSync(join(root, path))]));

  for (const {
    action,
    picks: [first, second],
  } of fc.sample(step, { seed, numRuns: 10 })) {
    const path = paths[first % paths.length];
    const alike = paths.filter((other) => extname(other) === extname(path));
    const lines = start[path].toString().split("\n");
    if (action === "delete") fs.rmSync(join(root, path), { force: true });
    if (action === "empty") write({ [path]: "" });
    if (action === "swap") write({ [path]: start[alike[second % alike.length]] });
    if (action === "copy") write({ [path.replace(/[^/]*$/, "new_$&")]: start[path] });
    if (action === "drop a line")
      write({ [path]: lines.toSpliced(second % lines.length, 1).join("\n") });
    if (action === "restore") write(start);
    // These runs borrow from the whole run before the edit.
    for (const file of [path, paths[second % paths.length]]) {
      const directory = dirname(file).replace(/^\.$/, "");
      await compare(`${action}: ${path}`, [directory]);
    }
    await compare(`${action}: ${path}`);
  }
});
