import { availableParallelism } from "node:os";
import { typescript } from "@deplark/analyzer-typescript";
import { observeSource } from "@deplark/engine";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { generateWorkspace } from "../../../tools/benchmark/generate.ts";
import { ReaderPool } from "../src/workspace/reader-pool.ts";
import { sandbox } from "./sandbox.ts";

vi.mock("../src/workspace/program.ts", () => ({
  WORKER: `${import.meta.dirname}/../../../dist/worker.js`,
}));

const withThreads = test.skipIf(availableParallelism() < 2);

withThreads("only a run that has many files to read starts a thread", () => {
  const workspace = sandbox({});
  generateWorkspace(workspace.root, 120);
  workspace.write({ "packages/area1/unit19/late.ts": 'import "@repo/area1/unit18";\n' });
  const run = (...args: string[]) => {
    const { stdout, stderr } = workspace.run(["--check", ...args], {
      env: { NODE_DEBUG: "worker" },
    });
    return { stdout, hasThread: stderr.includes("WORKER") };
  };

  const large = run();
  expect(large.hasThread).toBe(true);
  expect(large.stdout).toContain("Would update 1 rule in 1 file: 1 to add, 0 to remove.");
  expect(run("packages/area1")).toEqual({ ...large, hasThread: false });
  expect(run()).toEqual({ ...large, hasThread: false });
});

withThreads("a thread finds what the main one does, in bad files too", async () => {
  const files = {
    "plain.ts": 'import "./a";\n',
    "late.tsx": 'export const a = () => import("./é");\n',
    "broken.ts": "import {",
    "wide.ts": Buffer.from('\ufeffimport "./a";\n', "utf16le"),
    "deep.ts": `${"(".repeat(390)}require("./a")${")".repeat(390)};\n`,
  };
  const { root } = sandbox(files);
  const paths = [...Object.keys(files), "missing.ts"];
  const pool = new ReaderPool(root);
  onTestFinished(() => pool.close());
  const filler = Array.from({ length: 1100 }, (_, index) => `${index}.ts`);
  for (const path of [...paths, ...filler]) pool.request(typescript, path, undefined);

  // Asking claims a batch that no thread has begun, so later batches are used up in finding out.
  for (let batch = 1; !pool.take(typescript, filler[batch * 64]); batch++) {
    expect(batch).toBeLessThan(16);
    await setTimeout(250 * batch);
  }
  await expect.poll(() => pool.take(typescript, "plain.ts"), { timeout: 60_000 }).toBeDefined();
  for (const path of paths) {
    const { answer } = observeSource(root, typescript, path, undefined);
    expect(pool.take(typescript, path)?.answer).toBe(answer);
  }
});
