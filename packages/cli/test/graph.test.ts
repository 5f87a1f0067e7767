import { expect, test } from "vitest";
import { sandbox } from "./sandbox.ts";
import { library, project } from "./typescript-workspace.ts";

const FILES = {
  ...library("app", 'import "../auth";\nimport "../cart";\n', ["//auth", "//plot", "@other//lib"]),
  ...library("auth", 'import "../user";\n', ["//user"]),
  ...library("user", 'import "../auth";\n'),
  ...library("cart"),
  ...library("plot"),
};

test("edges say whether they are stale, and a cycle is shown whole", () => {
  const workspace = sandbox(FILES);
  const edgesOf = (...patterns: string[]): string[] =>
    JSON.parse(workspace.run(["graph", ...patterns]).stdout).edges.map(
      (edge: Record<string, string>) =>
        `${edge.from} ${edge.to} ${edge.status}${edge.inCycle ? " cycle" : ""}`,
    );
  const cycle = ["//auth //user imported cycle", "//user //auth missing cycle"];
  expect(edgesOf()).toEqual([
    "//app //cart missing",
    "//app //auth imported",
    "//app //plot unused",
    "//app @other//lib kept",
    ...cycle,
  ]);
  expect(edgesOf("//auth:all")).toEqual(cycle);
  expect(edgesOf("cart/...")).toEqual([]);
  expect(workspace.run(["graph", "//nowhere/..."]).status).toBe(2);
});

test("DOT and Mermaid mark the same edges", () => {
  const workspace = sandbox(FILES);
  const dot = workspace.run(["graph", "--format", "dot"]).stdout;
  expect(dot).toContain('"//app" -> "//auth";');
  expect(dot).toMatch(/"\/\/user" -> "\/\/auth" \[label="missing, cycle".*dashed/);
  const mermaid = workspace.run(["graph", "--format", "mermaid", "//auth"]).stdout;
  expect(mermaid).toContain(
    'n0["//auth"]\n  n1["//user"]\n  n0 -->|cycle| n1\n  n1 -.->|missing, cycle| n0',
  );
});

test("a label stays text in every format", () => {
  const name = '</script><b>\\"&amp;`';
  const workspace = sandbox({ "BUILD.bazel": project(name, "index.ts"), "index.ts": "" });
  const print = (format: string): string => workspace.run(["graph", "--format", format]).stdout;
  expect(print("dot")).toContain('[label="//:</script><b>\\"&amp;amp;`"]');
  expect(print("mermaid")).toContain('n0["//:#60;/script#62;#60;b#62;#34;#38;amp#59;#96;"]');

  const page = print("html");
  const data = /<script id="data"[^>]*>(.*?)<\/script>/s.exec(page)?.[1] ?? "";
  expect(JSON.parse(data).nodes[0].label).toBe('//:</script><b>"&amp;`');
  expect(page).toContain("default-src 'none'");
  expect(page).toContain("Permission is hereby granted");
  expect(page).not.toMatch(/<b>\\?"|\s(src|href)=["']/);
});

test("why answers in JSON, and owner exits 1 for a file that nothing holds", () => {
  const workspace = sandbox({ ...FILES, "loose.ts": "" });
  const { chain } = JSON.parse(
    workspace.run(["why", "--json", ":app", "../user"], { cwd: "app" }).stdout,
  );
  expect(chain.map((edge: { to: string }) => edge.to)).toEqual(["//auth", "//user"]);
  expect(workspace.run(["why", "//app", "//plot"]).stdout).toContain("An update removes it");
  expect(workspace.run(["owner", "loose.ts"])).toMatchObject({ status: 1, stdout: "" });
  expect(workspace.run(["owner", "nowhere.ts"]).status).toBe(2);
});
