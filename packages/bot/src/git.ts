import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { devNull } from "node:os";
import { BotError, redact, SetupError } from "./errors.ts";

const SETTINGS = [
  // The user's hooks are for the user's own commits and checkouts.
  `core.hooksPath=${devNull}`,
  "core.fsmonitor=",
  // A new worktree would inherit a sparse checkout, and absent sources make deps look unused.
  "core.sparseCheckout=false",
  "core.autocrlf=false",
  "gc.auto=0",
  "maintenance.auto=false",
  "http.lowSpeedLimit=1",
  "http.lowSpeedTime=300",
];

/** Variables that point git at the user's own index or files, as in a hook, or log its traffic. */
const UNWANTED = /^GIT_(DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|PREFIX|CURL_VERBOSE|TRACE.*)$/;

const TOKEN_VARIABLE = "DEPLARK_GIT_TOKEN";
const CREDENTIAL_HELPER = String.raw`!f() { test "$1" != get || printf 'username=x-access-token\npassword=%s\n' "$${TOKEN_VARIABLE}"; }; f`;

/** Runs git in one directory, with settings that last for the command only. */
export class Git {
  constructor(
    readonly directory: string,
    private readonly settings: readonly string[] = SETTINGS,
    private readonly variables: NodeJS.ProcessEnv = {},
  ) {}

  in(directory: string): Git {
    return new Git(directory, this.settings, this.variables);
  }

  with(settings: readonly string[], variables: NodeJS.ProcessEnv = {}): Git {
    const all = { ...this.variables, ...variables };
    return new Git(this.directory, [...this.settings, ...settings], all);
  }

  /** A git that answers with the token when `origin`, and no other server, asks for a password. */
  withToken(origin: string, token: string): Git {
    const header = this.ask(["config", "--get-urlmatch", "http.extraHeader", `${origin}/`]);
    const settings = [
      // The empty value drops the user's helpers, which would be handed the token to store.
      `credential.${origin}.helper=`,
      `credential.${origin}.helper=${CREDENTIAL_HELPER}`,
      // actions/checkout leaves its own token in a header, which would win over this one.
      ...(/^authorization:/i.test(header ?? "") ? [`http.${origin}/.extraHeader=`] : []),
    ];
    return this.with(settings, { [TOKEN_VARIABLE]: token });
  }

  /** The output of a command that must succeed. `purpose` follows "cannot" in the error. */
  run(purpose: string, args: readonly string[], input?: string): string {
    const { status, stdout, stderr } = this.spawn(args, input);
    if (status === 0) return stdout.replace(/\n$/, "");
    const said = redact(stderr, this.variables[TOKEN_VARIABLE]).trim();
    throw new BotError(`cannot ${purpose}; git ${args[0]} says:\n${said}`);
  }

  /** The output of a command that may fail in the normal course of things, or else `undefined`. */
  ask(args: readonly string[]): string | undefined {
    const { status, stdout } = this.spawn(args);
    return status === 0 ? stdout.replace(/\n$/, "") : undefined;
  }

  has(commit: string): boolean {
    return this.ask(["rev-list", "--quiet", commit, "--not", "--all"]) !== undefined;
  }

  private spawn(args: readonly string[], input?: string): SpawnSyncReturns<string> {
    const inherited = Object.entries(process.env).filter(([name]) => !UNWANTED.test(name));
    const options = this.settings.flatMap((setting) => ["-c", setting]);
    const result = spawnSync("git", ["-C", this.directory, ...options, ...args], {
      env: {
        ...Object.fromEntries(inherited),
        GIT_TERMINAL_PROMPT: "0",
        GIT_LFS_SKIP_SMUDGE: "1",
        ...this.variables,
      },
      input,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    if (result.pid === 0) throw new SetupError("cannot run git; is it installed and on the PATH?");
    return result;
  }
}
