import type { Plan } from "@deplark/engine";
import type { Tip } from "./commit.ts";
import { changeIn, CLOSING_BODY, TITLE } from "./describe.ts";
import { SetupError } from "./errors.ts";
import type { PullRequest, PullRequests } from "./pull-requests.ts";

export interface Outcome {
  readonly kind:
    | "opened"
    | "updated"
    | "unchanged"
    | "closed"
    /** There is nothing to propose, and nothing to close. */
    | "clean"
    /** A person closed a pull request with these very changes. */
    | "declined"
    /** The branch has a person's commit. */
    | "taken-over"
    /** There is nothing to propose, but that may be because files could not be read. */
    | "unsure";
  /** The pull request that the outcome is about, if there is one. */
  readonly url?: string;
}

/** What the pull request should be. */
export interface Proposal {
  readonly plan: Plan;
  readonly base: string;
  readonly change: string;
  readonly body: string;
}

/** The bot's branch on the remote. */
export interface BotBranch {
  readonly name: string;
  readonly tip: Tip | undefined;
  /** Replaces the branch with one new commit on the base. */
  push(): void;
  delete(): void;
}

/** Brings the branch and the pull request in line with a proposal, in the fewest steps. */
export async function reconcile(
  proposal: Proposal,
  branch: BotBranch,
  github: PullRequests,
): Promise<Outcome> {
  const { plan, base, change, body } = proposal;
  const pulls = await github.list();
  const elsewhere = pulls.find((pull) => pull.state === "open" && pull.base !== base);
  if (elsewhere) {
    throw new SetupError(
      `${branch.name} has a pull request into ${elsewhere.base} (${elsewhere.url}); ` +
        `give another --branch for ${base}`,
    );
  }
  const open = pulls.find(({ state }) => state === "open");
  if (plan.files.length === 0 && !open) return { kind: "clean" };
  if (branch.tip && !isReplaceable(branch.tip, pulls))
    return { kind: "taken-over", url: open?.url };
  if (open) return plan.files.length === 0 ? close(open) : update(open);

  const [last] = pulls;
  if (last?.state === "closed" && changeIn(last.body) === change) {
    return { kind: "declined", url: last.url };
  }
  branch.push();
  const opened = await github.open(base, TITLE, body);
  await describe(opened);
  return { kind: "opened", url: opened.url };

  async function update(pull: PullRequest): Promise<Outcome> {
    const isNew = branch.tip?.change !== change;
    if (isNew) branch.push();
    const isReworded = await describe(pull);
    return { kind: isNew || isReworded ? "updated" : "unchanged", url: pull.url };
  }

  async function describe(pull: PullRequest): Promise<boolean> {
    const isStale = pull.body.trim() !== body.trim();
    if (isStale) await github.edit(pull, { body });
    return isStale;
  }

  async function close(pull: PullRequest): Promise<Outcome> {
    if (hasUnreadFiles(plan)) return { kind: "unsure", url: pull.url };
    // The new body has no marker, so the same changes are proposed again if they are needed again.
    await github.edit(pull, { state: "closed", body: CLOSING_BODY });
    if (branch.tip) branch.delete();
    return { kind: "closed", url: pull.url };
  }
}

/** Whether a commit is the bot's own, or was merged with one of the bot's pull requests. */
function isReplaceable(tip: Tip, pulls: readonly PullRequest[]): boolean {
  if (tip.change !== undefined) return true;
  return pulls.some(
    ({ state, commit, body }) =>
      state === "merged" && commit === tip.commit && changeIn(body) !== undefined,
  );
}

/** Unresolved imports do not count: many repositories always have some. */
function hasUnreadFiles({ diagnostics }: Plan): boolean {
  return diagnostics.some(
    ({ severity, code }) => severity === "error" && code !== "unresolved-import",
  );
}
