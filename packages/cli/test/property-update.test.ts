// Runs the real command on one workspace of many generated packages.
import fc from "fast-check";
import { decode, encode, keywordArgument, outermostCalls, parse } from "@deplark/starlark";
import { expect, test } from "vitest";
import { accepted, formatAll } from "../../starlark/test/format-all.ts";
import { buildFile, LIBRARIES, SEED } from "../../starlark/test/generate.ts";
import { sandbox } from "./sandbox.ts";

const COUNT = Number(process.env.PROPERTY_RUNS ?? 100);
const LOAD = 'load("@aspect_rules_ts//ts:defs.bzl", "ts_project")\n';

/** Updates a package for each text, whose sources import any of the libraries. */
function update(texts: string[]) {
  const imports = fc.sample(fc.subarray(LIBRARIES), { seed: SEED, numRuns: texts.length * 3 });
  const files = {};
  for (const path of LIBRARIES) {
    const rule = `name = "${path.split("/").at(-1)}", srcs = ["index.ts"], visibility = ["//visibility:public"]`;
    files[`${path}/BUILD`] = `${LOAD}ts_project(${rule})\n`;
    files[`${path}/index.ts`] = "export {};\n";
  }
  texts.forEach((text, index) => {
    files[`p${index}/BUILD`] = encode(text);
    for (const rule of [0, 1, 2]) {
      const lines = imports[index * 3 + rule].map((path) => `import "../${path}";\n`);
      files[`p${index}/r${rule}.ts`] = `${lines.join("")}export {};\n`;
    }
  });
  const workspace = sandbox(files);
  const first = workspace.run();
  expect(first.stderr.match(/.*error.*/g)).toBeNull();
  const snapshot = workspace.snapshot();
  expect(workspace.run().status).toBe(0);
  expect(workspace.snapshot(), "a second run").toEqual(snapshot);

  const after = texts.map((_, index) => decode(Buffer.from(snapshot[`p${index}/BUILD`], "latin1")));
  expect(after.filter((text, index) => text !== texts[index]).length).toBeGreaterThan(
    texts.length / 2,
  );
  return after;
}

/** The comments of a file, and its text in pieces: between the rules, and each argument but deps. */
function allButDeps(text: string) {
  const { file } = parse("BUILD", text);
  const calls = file.statements.flatMap(outermostCalls);
  // A comment on the last line of deps is its own, and may move up with an entry of that line.
  const from = (start: number, end: number) =>
    text.slice(start, end).replace(/^(.*?)[ \t]*#.*/, "$1");
  const between = [...calls, { open: text.length }].map(({ open }, index) => {
    return index === 0 ? text.slice(0, open) : from(calls[index - 1].end, open);
  });
  const others = calls.map((call) =>
    call.arguments
      .filter(({ name }) => name?.name !== "deps")
      .map(({ start, end }) => text.slice(start, end)),
  );
  const around = calls.map((call) => {
    const deps = keywordArgument(call, "deps")?.value;
    return deps && [text.slice(call.start, deps.start), from(deps.end, call.end)];
  });
  return { comments: file.comments.map((comment) => comment.text), between, others, around };
}

test("no comment and no byte outside deps changes, and a second run changes nothing", () => {
  const texts = fc.sample(buildFile, { seed: SEED, numRuns: COUNT });
  update(texts).forEach((text, index) => {
    const [before, after] = [allButDeps(texts[index]), allButDeps(text)];
    // Where deps came or went, so did a comma and some white space beside it.
    const kept = ({ around }) => around.filter((_, at) => before.around[at] && after.around[at]);
    expect({ ...after, around: kept(after) }, text).toEqual({ ...before, around: kept(before) });
    expect(text).not.toMatch(texts[index].includes("\r") ? /(?<!\r)\n|\r(?!\n)/ : /\r/);
  });
});

test("a file that buildifier accepted still passes it", () => {
  const texts = accepted(fc.sample(buildFile, { seed: SEED + 1, numRuns: COUNT }));
  const after = update(texts);
  formatAll(after).forEach((text, index) => expect(after[index], texts[index]).toBe(text));
});
