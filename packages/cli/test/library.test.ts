import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { PROJECT, sandbox } from "./sandbox.ts";

const deplark = await import(join(PROJECT, "dist/library.js"));

function demo() {
  const workspace = sandbox({});
  cpSync(join(PROJECT, "fixtures/demo"), workspace.root, { recursive: true });
  vi.stubEnv("XDG_CACHE_HOME", workspace.env.XDG_CACHE_HOME);
  return workspace;
}

const pathsOf = ({ files }) => files.map(({ path }) => path);

test("plan writes nothing, and apply writes what the command would", async () => {
  const [workspace, twin] = [demo(), demo()];
  const before = workspace.snapshot();
  const plan = await deplark.plan({ root: workspace.root });
  expect(workspace.snapshot()).toEqual(before);
  expect(pathsOf(plan)).toContain("web/app/BUILD.bazel");

  const stored = JSON.parse(JSON.stringify(plan));
  expect(deplark.apply(stored)).toEqual({ written: pathsOf(plan), diagnostics: [] });
  twin.run();
  expect(workspace.snapshot()).toEqual(twin.snapshot());
});

test("the options narrow a plan", async () => {
  const { root } = demo();
  const plan = await deplark.plan({ root, directories: ["web/app"], addOnly: true });
  expect(plan.files).toMatchObject([
    { path: "web/app/BUILD.bazel", rules: [{ added: [{ label: "//web/cart" }], removed: [] }] },
  ]);
  const settings = ["package_label js @npm//{package}"];
  const [cart] = (await deplark.plan({ root, directories: ["web/cart"], settings })).files;
  expect(cart.after).toContain('"@npm//zod"');
});

test("problems in the workspace are diagnostics, and a missing directory is an error", async () => {
  const { root, write } = demo();
  write({ "web/auth/index.ts": 'import "./gone";\n' });
  const options = { root, directories: ["web/auth"] };
  const problemsWith = async (more) => (await deplark.plan({ ...options, ...more })).diagnostics;
  expect(await problemsWith({})).toMatchObject([{ code: "unresolved-import", severity: "error" }]);
  expect(await problemsWith({ allowUnresolved: true })).toMatchObject([{ severity: "warning" }]);
  expect(await problemsWith({ settings: ["exclud x"] })).toMatchObject([{ code: "configuration" }]);
  await expect(problemsWith({ directories: ["gone"] })).rejects.toThrow(/gone: no such file/);
});

test("apply leaves a file that changed after the plan was made", async () => {
  const { root, write, read } = demo();
  const plan = await deplark.plan({ root, directories: ["web/app"] });
  write({ "web/app/BUILD.bazel": "# Mine.\n" });
  expect(deplark.apply(plan)).toMatchObject({ written: [], diagnostics: [{ code: "unwritable" }] });
  expect(read("web/app/BUILD.bazel")).toBe("# Mine.\n");
});
