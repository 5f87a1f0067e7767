import { SetupError } from "./errors.ts";
import type { Git } from "./git.ts";

const TOKEN_VARIABLES = ["GITHUB_TOKEN", "GH_TOKEN"];

/**
 * The environment for a check, which runs the repository's code and so must not get the token. No
 * variable that holds the token is in it. Throws if the check could read the token elsewhere.
 */
export function environmentWithoutToken(git: Git, command: string | undefined): NodeJS.ProcessEnv {
  const secrets = TOKEN_VARIABLES.flatMap((name) => process.env[name]?.trim() || []).flatMap(
    (token) => [token, Buffer.from(`x-access-token:${token}`).toString("base64")],
  );
  const holdsToken = (text = ""): boolean => secrets.some((secret) => text.includes(secret));

  if (holdsToken(command)) {
    throw new SetupError(
      "the command of the check has the token in it, and the pull request would show it",
    );
  }
  if (holdsToken(git.ask(["config", "--list"]))) {
    throw new SetupError(
      "git's configuration has the token in it, where the check could read it; " +
        "give actions/checkout persist-credentials: false, or take the token out of the remote's URL",
    );
  }
  return Object.fromEntries(Object.entries(process.env).filter(([, value]) => !holdsToken(value)));
}
