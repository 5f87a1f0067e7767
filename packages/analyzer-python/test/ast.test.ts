import { join } from "node:path";
import { expect, test } from "vitest";
import { requireProgram } from "../../cli/test/programs.ts";
import { PROJECT, sandbox } from "../../cli/test/sandbox.ts";
import { readBothWays } from "./compare-with-ast.ts";

function expectAgreement(root: string, least: number): void {
  const readings = readBothWays(root);
  expect(readings.length).toBeGreaterThanOrEqual(least);
  for (const { path, ours, theirs } of readings) expect(ours, path).toEqual(theirs);
}

test("the imports of the fixtures are those that Python finds", (context) => {
  requireProgram(context, "python3");
  expectAgreement(join(PROJECT, "fixtures"), 4);
});

test("line ends and encodings change no import", (context) => {
  requireProgram(context, "python3");
  const text = 'import a\nx = """\nimport no\n"""  # é\nfrom b import \\\n  c\n';
  const { root } = sandbox({
    "crlf.py": text.replaceAll("\n", "\r\n"),
    "cr.py": text.replaceAll("\n", "\r"),
    "mark.py": `\ufeff${text}`,
    "latin.py": Buffer.from(
      `#!/bin/python\n# -*- coding: latin-1 -*-\n${text}import é\n`,
      "latin1",
    ),
    // In these encodings, the second byte of the character in the string is that of a backslash.
    "japanese.py": Buffer.from('# coding: shift_jis\nx = "\x95\\"\nimport a\n', "latin1"),
    "chinese.py": Buffer.from('# coding=big5\nx = "\xb3\\"\nimport a\n', "latin1"),
    "unended.py": "import a",
    "feed.py": "if a:\n\timport b\n\fimport c\n",
  });
  expectAgreement(root, 8);
});
