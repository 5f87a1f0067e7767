// Holds the Coq analyzer against coqdep: recorded runs of 8.16.1, and the program where there is one.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { requireProgram } from "./programs.ts";
import { PROJECT, sandbox } from "./sandbox.ts";

const FIXTURE = join(PROJECT, "fixtures/coq-coqdep");

/** Each edge is `from to`, as paths without an ending. */
function edgesOfMakefile(text: string): string[] {
  const edges = [...text.matchAll(/^(\S+)\.vo .*?:(.*)$/gm)].flatMap(([, from, needs = ""]) =>
    [...needs.matchAll(/(\S+)\.vo\b/g)].map(([, to]) => `${from} ${to}`),
  );
  return [...new Set(edges)].sort();
}

/** Gives each file a rule without deps, and finds the edges that deplark adds. */
function edgesByDeplark(workspace: ReturnType<typeof sandbox>): string[] {
  const builds: Record<string, string> = {};
  for (const path of Object.keys(workspace.snapshot()).filter((each) => each.endsWith(".v"))) {
    const [build, name] = [join(dirname(path), "BUILD.bazel"), basename(path, ".v")];
    builds[build] ??= 'package(default_visibility = ["//visibility:public"])\n';
    builds[build] += `coq_sublibrary(name = "${name}_vo", src = "${name}.v")\n`;
  }
  workspace.write(builds);
  const pathOf = (label: string) => label.slice("//".length, -"_vo".length).replace(":", "/");
  const edges: string[] = [];
  for (const { rules } of JSON.parse(workspace.run(["--json"]).stdout).files) {
    for (const { label: from, added } of rules) {
      for (const { label } of added) edges.push(`${pathOf(from)} ${pathOf(label)}`);
    }
  }
  return edges.sort();
}

test.each(["-Q", "-R"])("deps equal those of a recorded coqdep %s", (flag) => {
  const workspace = sandbox({ _CoqProject: `${flag} th Demo\n` });
  cpSync(FIXTURE, workspace.root, { recursive: true });
  const recorded = readFileSync(join(FIXTURE, `coqdep${flag}.txt`), "utf8");
  expect(edgesByDeplark(workspace)).toEqual(edgesOfMakefile(recorded));
});

const LIBRARIES = ["a/X", "a/S/X", "a/S/Y", "a/S/T/Z", "a/T/Z", "b/Y", "b/T/W", "b/S/T/W", "b/V"];

test.for(["-R a A -R b B", "-Q a A -Q b A.S", "-R b B.T -Q a A", "-Q b B -R a A -R a/S B"])(
  "deps equal coqdep's under %s",
  (flags, context) => {
    requireProgram(context, "coqdep", "coq");
    const parts = fc.tuple(fc.subarray(["A", "B", "S", "T"]), fc.constantFrom(..."VWXYZ"));
    const requires = fc.tuple(parts, fc.nat(2)).map(([[qualifiers, module], cut]) => {
      const root = qualifiers.splice(0, cut).join(".");
      return `${root && `From ${root} `}Require ${[...qualifiers, module].join(".")}.\n`;
    });
    const users = fc
      .sample(requires, { seed: 3, numRuns: 400 })
      .map((text, index) => [`a/User${index}.v`, text] as const);
    const libraries = LIBRARIES.map((path) => [`${path}.v`, ""]);
    const workspace = sandbox({ _CoqProject: flags, ...Object.fromEntries(libraries) });
    workspace.write(Object.fromEntries(users));

    const args = ["-boot", ...flags.split(" "), ...users.map(([path]) => path)];
    const edges = edgesOfMakefile(
      spawnSync("coqdep", args, { cwd: workspace.root, encoding: "utf8" }).stdout,
    );
    // coqdep lists every file that an ambiguous name fits, and deplark adds none of them.
    const userOf = (edge: string) => edge.split(" ")[0];
    const clear = edges.filter((edge) => {
      return edges.every((other) => other === edge || userOf(other) !== userOf(edge));
    });
    expect(clear.length).toBeGreaterThan(20);
    expect(edgesByDeplark(workspace)).toEqual(clear);
  },
);
