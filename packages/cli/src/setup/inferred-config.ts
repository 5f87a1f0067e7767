import { existsSync } from "node:fs";
import { join } from "node:path";
import { CONFIG_FILE, type Workspace } from "@deplark/engine";
import { inferNpmLabel } from "./infer-npm-label.ts";
import { inferOpamLabel } from "./infer-opam-label.ts";
import { inferRoutes } from "./infer-routes.ts";
import { addProperty } from "./json-file.ts";
import { readOriginal, type Step } from "./step.ts";

const SCHEMA = "./node_modules/deplark/dist/deplark.schema.json";

/** Adds to `deplark.json` what the BUILD files show and the defaults do not cover. */
export function inferredConfig(root: string, workspace: Workspace): Step[] {
  const settings = [inferNpmLabel, inferOpamLabel, inferRoutes].flatMap((infer) =>
    infer(workspace),
  );
  if (settings.length === 0) return [];
  const original = readOriginal(root, CONFIG_FILE);
  if (!original.ok) return [original.diagnostic];

  const before = original.value;
  const hasSchema = before === null && existsSync(join(root, SCHEMA));
  let after = before ?? "";
  for (const words of hasSchema ? [["$schema", SCHEMA], ...settings] : settings) {
    const added = addProperty(CONFIG_FILE, after, words.slice(0, -1), words.at(-1) ?? "");
    if (!added.ok) return [added.diagnostic];
    after = added.value;
  }
  const gains = settings.map((words) => words.join(" ")).join("; ");
  return after === before ? [] : [{ path: CONFIG_FILE, before, after, gains }];
}
