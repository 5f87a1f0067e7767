import type { InferredOptionTypes, Options } from "yargs";

const group = "Workspace:";

/** The flags of every command that reads a workspace. */
export const WORKSPACE_FLAGS = {
  repo_root: {
    group,
    type: "string",
    requiresArg: true,
    describe: "The workspace root, if not the nearest",
  },
  exclude: {
    group,
    type: "string",
    array: true,
    requiresArg: true,
    describe: "A pattern of paths not to read",
  },
  lang: {
    group,
    type: "string",
    requiresArg: true,
    describe: "The only languages to update, such as ts,proto",
  },
  build_file_name: {
    group,
    type: "string",
    requiresArg: true,
    describe: "The names of BUILD files, best first",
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
    describe: 'Any directive, such as "resolve js x //y"',
  },
} as const satisfies Record<string, Options>;

export type WorkspaceFlags = Partial<InferredOptionTypes<typeof WORKSPACE_FLAGS>>;

/** The value that counts of a flag that may have been given twice. */
export function lastOf(given: string | string[]): string | undefined {
  return [given].flat().at(-1);
}
