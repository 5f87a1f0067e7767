import type { InferredOptionTypes, Options } from "yargs";

const group = "Workspace:";

/** The flags of every command that reads a workspace. */
export const WORKSPACE_FLAGS = {
  repo_root: {
    group,
    type: "string",
    requiresArg: true,
    describe: "DIR: the workspace root, if not the nearest one",
  },
  exclude: {
    group,
    type: "string",
    array: true,
    requiresArg: true,
    describe: "PATTERN: paths not to read",
  },
  lang: {
    group,
    type: "string",
    requiresArg: true,
    describe: "LANG,...: the only languages to update",
  },
  build_file_name: {
    group,
    type: "string",
    requiresArg: true,
    describe: "NAME,...: the names of BUILD files, best first",
  },
  generate: {
    group,
    type: "boolean",
    describe: "Also give new sources a rule, and drop deleted ones",
  },
  set: {
    group,
    type: "string",
    array: true,
    requiresArg: true,
    describe: '"KEY WORD...": any directive, such as "exclude docs"',
  },
} as const satisfies Record<string, Options>;

export type WorkspaceFlags = Partial<InferredOptionTypes<typeof WORKSPACE_FLAGS>>;

/** Gives the last value of a flag that may have been repeated. */
export function lastOf(given: string | string[]): string | undefined {
  return [given].flat().at(-1);
}

export const JSON_FLAG = { type: "boolean", describe: "Print the answer as JSON" } as const;

export const DIFF_FLAG = { type: "boolean", describe: "Print a patch, and write nothing" } as const;

export const DRY_RUN_FLAG = {
  type: "boolean",
  describe: "Write nothing; print a patch of what would change",
} as const;
