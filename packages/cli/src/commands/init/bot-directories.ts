import { posix } from "node:path";
import { load, YAMLException } from "js-yaml";

/** A command that runs the bot in earnest, directly or through the script or the Bazel target. */
const RUNS_BOT = /^[^#\n]*(deplark|update-deps).*\sbot\b(?!.*--dry-run)/m;

/** The working directories of the steps that run the bot in a GitHub workflow. */
export function botDirectories(text: string): string[] {
  const workflow = parseYaml(text);
  return Object.values(valueAt(workflow, "jobs") ?? {}).flatMap((job: unknown) =>
    Object.values(valueAt(job, "steps") ?? {})
      .filter((step: unknown) => RUNS_BOT.test(String(valueAt(step, "run"))))
      .map((step: unknown) => {
        const scopes = [
          step,
          valueAt(job, "defaults", "run"),
          valueAt(workflow, "defaults", "run"),
        ];
        const given = scopes.flatMap((scope) => valueAt(scope, "working-directory") ?? []);
        return posix.join(String(given[0] ?? "."), ".").replace(/\/$/, "");
      }),
  );
}

/** GitHub runs no workflow that it cannot parse. */
function parseYaml(text: string): unknown {
  try {
    return load(text);
  } catch (error) {
    if (error instanceof YAMLException) return undefined;
    throw error;
  }
}

function valueAt(value: unknown, ...keys: string[]): unknown {
  return keys.reduce((outer, key) => {
    return typeof outer === "object" && outer !== null ? Reflect.get(outer, key) : undefined;
  }, value);
}
