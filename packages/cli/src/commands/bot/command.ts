import type { InferredOptionTypes, Options } from "yargs";
import { VERIFY_FLAGS, type VerifyFlags } from "../../verify/flags.ts";
import { lastOf, WORKSPACE_FLAGS, type WorkspaceFlags } from "../../workspace/flags.ts";
import type { Commands } from "../command.ts";

const group = "Bot:";

/** A flag with one value. Given twice, the last counts. */
const text = {
  group,
  type: "string",
  requiresArg: true,
  coerce: lastOf,
} as const;

const BOT_FLAGS = {
  "dry-run": { group, type: "boolean", describe: "Only print the pull request; needs no token" },
  base: { ...text, describe: "BRANCH: the branch to update, if not the default branch" },
  branch: { ...text, describe: "BRANCH: the bot's own branch, if not deplark/update-deps" },
  remote: { ...text, describe: "NAME: the git remote, if not origin" },
  repository: {
    ...text,
    describe: "OWNER/NAME: the repository, if not that of the remote or GITHUB_REPOSITORY",
  },
  "api-url": {
    ...text,
    describe: "URL: the REST API, if not that of GITHUB_API_URL or the remote",
  },
  "add-only": { group, type: "boolean", describe: "Never remove a dep" },
  "allow-unresolved": { group, type: "boolean", describe: "Make unresolved imports warnings" },
} as const satisfies Record<string, Options>;

export type BotFlags = WorkspaceFlags &
  VerifyFlags &
  Partial<InferredOptionTypes<typeof BOT_FLAGS>> & { readonly dirs?: readonly string[] };

export const bot: Commands = (parser, choose) => {
  parser.command(
    "bot [dirs..]",
    "Keep one pull request on GitHub that fixes stale deps",
    (command) =>
      command
        .positional("dirs", { type: "string", array: true, describe: "Only these directories" })
        .options({ ...BOT_FLAGS, ...VERIFY_FLAGS, ...WORKSPACE_FLAGS })
        .example("$0 bot --dry-run", "Show the pull request that it would open")
        .example("$0 bot", "Open, update or close it")
        .epilogue("The token is read from GITHUB_TOKEN, or else from GH_TOKEN."),
    (flags) => choose(async () => (await import("./run.ts")).runBot(flags)),
  );
};
