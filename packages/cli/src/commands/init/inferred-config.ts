import { existsSync } from "node:fs";
import { join } from "node:path";
import { CONFIG_FILE, type Workspace } from "@deplark/engine";
import { addSettings } from "../../files/add-settings.ts";
import { readOriginal } from "../../files/read-original.ts";
import { inferRoutes } from "./infer-routes.ts";
import { laterLanguages } from "./later-languages.ts";
import type { Step } from "./step.ts";

const SCHEMA = "./node_modules/deplark/dist/deplark.schema.json";

/** Adds to `deplark.json` what the BUILD files show and the defaults do not cover. */
export function inferredConfig(root: string, workspace: Workspace): Step[] {
  const later = laterLanguages(workspace);
  return [
    ...later.notes,
    ...configWith(root, [
      ...later.settings,
      ...workspace.languages.flatMap((view) => view.analyzer.inferSettings?.(view) ?? []),
      ...inferRoutes(workspace),
    ]),
  ];
}

function configWith(root: string, settings: readonly (readonly string[])[]): Step[] {
  if (settings.length === 0) return [];
  const original = readOriginal(root, CONFIG_FILE);
  if (!original.ok) return [original.diagnostic];

  const before = original.value;
  const hasSchema = before === null && existsSync(join(root, SCHEMA));
  const added = addSettings(
    before ?? "",
    hasSchema ? [["$schema", SCHEMA], ...settings] : settings,
  );
  if (!added.ok) return [added.diagnostic];
  const after = added.value;
  const gains = settings.map((words) => words.join(" ")).join("; ");
  return after === before ? [] : [{ path: CONFIG_FILE, before, after, gains }];
}
