import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT, sandbox } from "../../cli/test/sandbox.ts";
import { COMMANDS } from "../src/index.ts";

const page = (name: string) => readFileSync(join(PROJECT, "docs", name), "utf8");
const RECIPES = page("scripting.md").split("\n## Recipes\n")[1].split("\n### ").slice(1);

/** The files of a patch without the lines that have one mark. */
function side(patch: string, mark: "+" | "-") {
  const files = patch
    .split(/^--- /m)
    .slice(1)
    .map((part) => {
      const [path, ...lines] = part.split("\n");
      return [path, lines.flatMap((line) => (line[0] === mark ? [] : line.slice(1))).join("\n")];
    });
  return Object.fromEntries(files);
}

test.each(RECIPES.map((text) => [text.split("\n")[0], text]))("recipe: %s", (_, text) => {
  const block = (language: string) =>
    new RegExp(`^\`{3}${language}\n([^]*?)^\`{3}`, "m").exec(text)?.[1];
  const script = block("[jt]s");
  const workspace = sandbox(side(block("diff"), "+"));
  if (script) workspace.write({ [/^\/\/ (.*)/.exec(script)[1]]: script });
  const wanted = { ...workspace.snapshot(), ...side(block("diff"), "-") };

  for (const line of block("sh").trim().split("\n")) {
    const words = [...line.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
    const { status, output } = workspace.run(words.slice(1));
    expect(status, output).toBe(0);
  }
  expect(workspace.snapshot()).toEqual(wanted);
});

test("the docs have five recipes, and a row for each command", () => {
  expect(RECIPES).toHaveLength(5);
  const table = page("edit.md").split("## Commands")[1].split("###")[0].replaceAll("\\|", "|");
  const rows = [...table.matchAll(/^\| `([^`]*)`/gm)].map(([, form]) => form);
  expect(rows).toEqual([...COMMANDS].map(([name, { usage }]) => `${name} ${usage}`.trim()));
});
