import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ANALYZERS } from "../src/analyzers.ts";
import { PROJECT } from "./sandbox.ts";

/** deplark is itself a package of Node, and these files install it or run scripts with it. */
const OWN_INSTALLATION = /languages\.ts|commands\/(script\/|init\/(workflow|package-script))/;

test.each(["engine", "cli"])("no file of %s names a language, or its rules or files", (name) => {
  const words = [
    ...ANALYZERS.flatMap(({ name, kinds, related = {}, commands = [] }) => [
      // The English verb is no mention of the language, so that name counts only in quotes.
      name === "go" ? '(?<=")go(?=")' : name,
      ...Object.keys(kinds),
      ...Object.values(related).flat(),
      ...commands.map((command) => command.name),
    ]),
    ...["opam", "dune", "_CoqProject", "pnpm-lock", "d\\.ts"],
  ];
  const pattern = new RegExp(`\\b(?:${words.join("|")})\\b`, "i");
  const directory = join(PROJECT, "packages", name, "src");
  const files = readdirSync(directory, { recursive: true, encoding: "utf8" }).filter((path) => {
    return path.endsWith(".ts") && !OWN_INSTALLATION.test(path);
  });
  const found = files.flatMap((path) => {
    const word = pattern.exec(readFileSync(join(directory, path), "utf8"));
    return word ? `${path}: ${word[0]}` : [];
  });
  expect(files.length).toBeGreaterThan(30);
  expect(found).toEqual([]);
});
