import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { configSchema, Vocabulary, Workspace } from "@deplark/engine";
import { Ajv } from "ajv";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ANALYZERS } from "../src/analyzers.ts";
import { sandbox } from "./sandbox.ts";

describe("deplark config", () => {
  test("names the layer that each setting in force came from", () => {
    const workspace = sandbox({
      "deplark.json": '{\n  "exclude": "a",\n  "unresolved": { "js": "warn" },\n  "lang": "js"\n}',
      "BUILD.bazel": "# gazelle:ignore\n# gazelle:resolve js x //:far\n",
      "web/BUILD.bazel": "# deplark:exclude b\n# deplark:resolve ts x //:near\n",
      "other/BUILD.bazel": "# deplark:exclude elsewhere\n",
    });
    mkdirSync(join(workspace.root, "web/deep"));
    const { status, stdout } = workspace.run(["config", "--lang=proto"], {
      cwd: "web/deep",
      env: { DEPLARK_UNRESOLVED: "js off" },
    });
    expect(status).toBe(0);
    expect(stdout.split("\n").map((line) => line.trim().split(/ {2,}/))).toEqual([
      ["The configuration is valid. In force in //web/deep:"],
      ["build_file_name BUILD.bazel,BUILD", "default"],
      ["exclude a", "deplark.json:2"],
      ["exclude b", "web/BUILD.bazel:1"],
      ["generate false", "default"],
      ["lang proto", "--lang"],
      ["resolve typescript x //:near", "web/BUILD.bazel:2"],
      ["unresolved typescript off", "DEPLARK_UNRESOLVED"],
      [""],
    ]);
  });
});

describe("the JSON Schema", () => {
  const vocabulary = new Vocabulary(ANALYZERS);
  const ajv = new Ajv({ keywords: ["allowComments", "allowTrailingCommas"] });
  const passes = ajv.compile(configSchema(vocabulary));
  const specs = [...vocabulary.directives.values()].map(({ spec }) => spec);

  function errorsOf(config: unknown): string[] {
    const tree = {
      list: () => ({ ok: true, value: new Map([["deplark.json", { kind: "file" }]]) }),
      read: () => ({ ok: true, value: Buffer.from(JSON.stringify(config)) }),
      realPath: (path: string) => path,
    };
    const errors = new Workspace({ tree, analyzers: ANALYZERS }).configuration.errorsWithout([]);
    return errors.map(({ message }) => message);
  }

  const choices = specs.flatMap(({ parameters }) => parameters.flatMap((each) => each.split("|")));
  const word = fc.constantFrom("a", "js", "//a:{package}", "a b", " ", "", ...choices);
  const anything = fc.jsonValue({ maxDepth: 1 });

  /** Mostly the shape that the parameters call for, with a fault here and there. */
  function valueFor([parameter = "", ...rest]: readonly string[]): fc.Arbitrary<unknown> {
    const fitting = parameter === "LANG" ? ["js", "proto"] : parameter.split("|");
    const name = fc.oneof(fc.constantFrom(...fitting), word);
    const leaf = fc.oneof(name, fc.boolean());
    const shaped =
      rest.length > 0
        ? fc.dictionary(name.filter(Boolean), valueFor(rest), { minKeys: 1, maxKeys: 2 })
        : fc.oneof(leaf, fc.array(leaf, { minLength: 1, maxLength: 2 }));
    return fc.oneof({ arbitrary: shaped, weight: 8 }, { arbitrary: anything, weight: 1 });
  }

  test.each(specs)("agrees with deplark on $key", ({ key, parameters }) => {
    const verdicts = new Set<boolean>();
    for (const value of fc.sample(valueFor(parameters), { numRuns: 300, seed: 5 })) {
      const config = { [key]: value };
      const errors = errorsOf(config);
      const isValid = passes(config);
      verdicts.add(isValid);
      const shown = JSON.stringify({ config, errors });
      if (!isValid) expect(errors, shown).not.toEqual([]);
      // What the words mean is beyond a schema, but their number and type are not.
      else
        expect(errors.join("\n"), shown).not.toMatch(
          /must be an? (string|number|boolean|object)|^expected:/m,
        );
    }
    expect(verdicts.size).toBe(2);
  });

  test.each([
    [{}, true],
    [{ $schema: "./schema.json" }, true],
    [{ codept_timeout: 2 }, true],
    [{ codept_timeout: "2" }, true],
    [{ codept_timeout: 2.5 }, false],
    [{ codept_timeout: true }, false],
    [{ exclude: 2 }, false],
    [{ exclud: "a" }, false],
    [{ js_ignore_imports: "a" }, false],
    [[], false],
  ])("agrees with deplark on %j", (config, isValid) => {
    expect([passes(config), errorsOf(config).length === 0]).toEqual([isValid, isValid]);
  });
});
