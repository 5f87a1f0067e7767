import { BotError, SetupError } from "./errors.ts";
import type { Git } from "./git.ts";

export interface Branch {
  readonly name: string;
  readonly commit: string;
}

/** The URL of a remote as git would push to it, and as it is written. */
export function urlsOf(git: Git, remote: string): string[] {
  const effective = git.ask(["remote", "get-url", "--push", "--", remote]);
  if (effective === undefined) {
    throw new SetupError(`the repository has no remote named ${remote}; name one with --remote`);
  }
  return [effective, git.ask(["config", "--get", `remote.${remote}.url`]) ?? effective];
}

/** A git remote. Fetching from it adds objects to the user's repository, and moves no ref. */
export class Remote {
  constructor(
    private readonly git: Git,
    private readonly name: string,
  ) {}

  /** Fetches the branch of that name, or else the remote's default branch. */
  fetchBase(given: string | undefined): Branch {
    const name = given ?? /^ref: refs\/heads\/(.+)\tHEAD$/m.exec(this.list("HEAD"))?.[1];
    if (name === undefined) throw new SetupError(`${this.name} has no default branch; give --base`);
    const commit = this.tipOf(name);
    if (commit === undefined) throw new SetupError(`${this.name} has no branch named ${name}`);
    this.fetch(name, commit, []);
    return { name, commit };
  }

  /** Fetches the last commit of a branch, if there is such a branch. */
  fetchTip(name: string): string | undefined {
    const commit = this.tipOf(name);
    if (commit === undefined) return undefined;
    // A branch that forked before a shallow clone begins would bring the whole history with it.
    const isShallow = this.git.ask(["rev-parse", "--is-shallow-repository"]) === "true";
    this.fetch(name, commit, isShallow ? ["--depth=1"] : []);
    return commit;
  }

  /**
   * Moves a branch from one commit to another. `undefined` means that the branch does not exist.
   * The remote refuses if the branch is no longer at `from`, so a push by someone else is never
   * lost.
   */
  move(name: string, from: string | undefined, to: string | undefined): void {
    if (from === undefined) this.requireRoomFor(name);
    const ref = `refs/heads/${name}`;
    this.git.run(`${to === undefined ? "delete" : "push"} ${name}`, [
      "push",
      "--quiet",
      "--no-follow-tags",
      "--recurse-submodules=no",
      `--force-with-lease=${ref}:${from ?? ""}`,
      "--",
      this.name,
      `${to ?? ""}:${ref}`,
    ]);
  }

  /** Git keeps branches as paths, so `a` and `a/b` cannot both exist. */
  private requireRoomFor(name: string): void {
    const above = [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index));
    const listed = this.list(...[...above, `${name}/*`].map((each) => `refs/heads/${each}`));
    // A pattern also matches the end of a longer name.
    const rival = [...listed.matchAll(/\trefs\/heads\/(.+)/g)]
      .map(([, branch = ""]) => branch)
      .find((branch) => above.includes(branch) || branch.startsWith(`${name}/`));
    if (rival === undefined) return;
    const other = above.includes(rival) ? name.replaceAll("/", "-") : `${name}-bot`;
    throw new BotError(
      `cannot push ${name}, since ${this.name} has a branch named ${rival} and git cannot hold both\n` +
        `Delete or rename ${rival}, or give the bot another branch, as in --branch ${other}`,
    );
  }

  private list(...refs: string[]): string {
    return this.git.run(`read ${this.name}`, ["ls-remote", "--symref", "--", this.name, ...refs]);
  }

  private tipOf(name: string): string | undefined {
    const ref = `refs/heads/${name}`;
    const rows = this.list(ref)
      .split("\n")
      .map((line) => line.split("\t"));
    return rows.findLast((row) => row[1] === ref)?.[0];
  }

  private fetch(name: string, commit: string, options: readonly string[]): void {
    if (this.git.has(commit)) return;
    const quietly = ["--quiet", "--no-tags", "--no-write-fetch-head", "--no-recurse-submodules"];
    this.git.run(`fetch ${name}`, ["fetch", ...quietly, ...options, "--", this.name, commit]);
  }
}
