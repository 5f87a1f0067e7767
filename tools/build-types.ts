// Adds to dist/ what editors read: the types of the library and the JSON Schema of deplark.json.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { configSchema, Vocabulary } from "@deplark/engine";
import { generateDtsBundle } from "dts-bundle-generator";
import { ANALYZERS } from "../packages/cli/src/analyzers.ts";

const root = join(import.meta.dirname, "..");

const schema = configSchema(new Vocabulary(ANALYZERS));
writeFileSync(join(root, "dist/deplark.schema.json"), `${JSON.stringify(schema, undefined, 2)}\n`);

const declarations = generateDtsBundle(
  [
    {
      filePath: join(root, "packages/cli/src/library.ts"),
      output: { noBanner: true, exportReferencedTypes: false },
    },
  ],
  { preferredConfigPath: join(import.meta.dirname, "tsconfig.declarations.json") },
);
writeFileSync(join(root, "dist/library.d.ts"), declarations.join(""));
