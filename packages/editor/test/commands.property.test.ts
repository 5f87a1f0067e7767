import fc from "fast-check";
import { parse } from "@deplark/starlark";
import { expect, test } from "vitest";
import { accepted, formatAll } from "../../starlark/test/format-all.ts";
import { buildFile, SEED } from "../../starlark/test/generate.ts";
import { BUILDIFIER_TABLES, editWorkspace, parseArguments, Workspace } from "../src/index.ts";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 60);
const OPTIONS = {
  keepGoing: false,
  kinds: [],
  shortenLabels: true,
  deleteWithComments: true,
  endOfLineComments: true,
  editVariables: false,
  tables: BUILDIFIER_TABLES,
  isFormatted: false,
};

/** Each is run on the rule `r0`. Those that remove something may take its comments too. */
const ADDING = [
  "add deps //auth //new :own",
  "add tags b a",
  "select_add deps //os:linux //new",
  "select_add deps //os:mac //new",
  "substitute deps //(cart|plot) //z$1",
  "set size small",
  "dict_set env A:1 B:2",
  "dict_list_add groups g a b",
  "comment About",
  "comment srcs r0.ts Why",
];
const REMOVING = [
  "remove deps //auth //cart //lib/a",
  "remove srcs",
  "move deps data //auth //zone",
  "select_remove deps //os:linux //auth //plot",
  "set deps //b //a",
  "remove_comment deps",
  "fix",
];

function edit(text: string, command: string): string {
  const requests = parseArguments([command, "-:r0"]);
  const { files, diagnostics } = editWorkspace(
    new Workspace("/", "/"),
    requests,
    OPTIONS,
    () => text,
  );
  expect(diagnostics, text).toEqual([]);
  return files[0].after;
}

const fileOf = (text: string) => parse("BUILD", text).file;

test.each([...ADDING, ...REMOVING])(
  "%s stays in its rule, and is done after one run",
  (command) => {
    for (const text of fc.sample(buildFile, { seed: SEED, numRuns: RUNS })) {
      const after = edit(text, command);
      const { statements, comments } = fileOf(text);
      const at = statements.findIndex(({ start, end }) =>
        /["']r0["']/.test(text.slice(start, end)),
      );
      expect(after.slice(0, statements[at - 1].end)).toBe(text.slice(0, statements[at - 1].end));
      expect(after.endsWith(text.slice(statements[at].end)), after).toBe(true);
      expect(after).not.toMatch(text.includes("\r") ? /(?<!\r)\n|\r(?!\n)/ : /\r/);
      expect(edit(after, command), text).toBe(after);
      if (ADDING.includes(command) && !/^(comment|add deps)/.test(command)) {
        const sorted = (list) => list.map((comment) => comment.text).sort();
        expect(sorted(fileOf(after).comments), text).toEqual(sorted(comments));
      }
    }
  },
);

test("a file that buildifier accepted still passes it", () => {
  const texts = accepted(fc.sample(buildFile, { seed: SEED, numRuns: RUNS }));
  const runs = texts.flatMap((text) =>
    [...ADDING, ...REMOVING].map((command) => ({ text, command, after: edit(text, command) })),
  );
  formatAll(runs.map(({ after }) => after)).forEach((formatted, at) => {
    const { text, command, after } = runs[at];
    expect.soft(after, `${command}\n${text}`).toBe(formatted);
  });
});
