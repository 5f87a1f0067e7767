import type { InferredOptionTypes, Options } from "yargs";
import { UsageError } from "../exit.ts";
import { lastOf } from "../workspace/flags.ts";

const group = "Verify:";

export const VERIFY_FLAGS = {
  verify: {
    group,
    type: "boolean",
    describe: "Remove a dep only if Bazel builds and tests without it",
  },
  "verify-command": {
    group,
    type: "string",
    requiresArg: true,
    coerce: lastOf,
    describe: "CMD: verify with this shell command, which gets the changed labels as arguments",
  },
} as const satisfies Record<string, Options>;

export type VerifyFlags = Partial<InferredOptionTypes<typeof VERIFY_FLAGS>>;

/** The check that was asked for. Without a `command`, it is Bazel's. */
export interface CheckChoice {
  readonly command: string | undefined;
}

/** No file of the workspace can name a command, since reading a workspace must run none of its code. */
export function chosenCheck(flags: VerifyFlags): CheckChoice | undefined {
  const given = flags["verify-command"]?.trim();
  if (given === "") throw new UsageError("--verify-command needs a command");
  if (!(flags.verify ?? given)) return undefined;
  return { command: given ?? (process.env.DEPLARK_VERIFY_COMMAND?.trim() || undefined) };
}
