import { isMisconfigured, type Plan } from "@deplark/engine";
import { changeOf, commitFiles, inspectTip } from "./commit.ts";
import { describePlan, summarize, TITLE } from "./describe.ts";
import { type DestinationFlags, findDestination } from "./destination.ts";
import { draftChanges, type Planner, type Verifier } from "./draft.ts";
import { BotError, SetupError } from "./errors.ts";
import { Git } from "./git.ts";
import { PullRequests } from "./pull-requests.ts";
import { type BotBranch, type Outcome, type Proposal, reconcile } from "./reconcile.ts";
import { type Branch, Remote, urlsOf } from "./remote.ts";
import type { Notify } from "./retry.ts";
import { inWorktree } from "./worktree.ts";

export interface BotRequest extends DestinationFlags {
  /** The root of the workspace in the user's checkout. */
  readonly root: string;
  readonly remote: string;
  readonly base?: string;
  readonly branch?: string;
  readonly planner: Planner;
  readonly verifier?: Verifier;
  readonly notify: Notify;
}

export interface Published {
  readonly plan: Plan;
  readonly branch: string;
  /** `undefined` if the configuration could not be understood. */
  readonly outcome: Outcome | undefined;
}

export interface Preview extends Proposal {
  readonly branch: string;
}

/** Plans the tip of the base branch, and opens, updates or closes the pull request to match. */
export async function publishUpdate(request: BotRequest): Promise<Published> {
  const { anonymous, prefix, branch } = openCheckout(request);
  const destination = findDestination(request, process.env, urlsOf(anonymous, request.remote));
  const git = anonymous.withToken(destination.gitOrigin, destination.token);
  const remote = new Remote(git, request.remote);
  const base = remote.fetchBase(request.base);
  if (base.name === branch) throw new SetupError(`--branch must not be the base, ${branch}`);

  return inWorktree(git, base.commit, async (worktree) => {
    const proposal = propose(await draftChanges(git, worktree, prefix, request), base, prefix);
    const { plan, change } = proposal;
    if (isMisconfigured(plan)) return { plan, branch, outcome: undefined };

    const paths = plan.files.map(({ path }) => prefix + path);
    const message = `${TITLE}\n\n${summarize(plan)}`;
    const tip = remote.fetchTip(branch);
    const pushed: BotBranch = {
      name: branch,
      tip: tip === undefined ? undefined : inspectTip(git, tip),
      push: () => remote.move(branch, tip, commitFiles(worktree, paths, message, change)),
      delete: () => remote.move(branch, tip, undefined),
    };
    const github = new PullRequests(destination, branch, request.notify);
    return { plan, branch, outcome: await reconcile(proposal, pushed, github) };
  });
}

/** What `publishUpdate` would propose. It reads no token, pushes nothing and calls no API. */
export async function previewUpdate(request: BotRequest): Promise<Preview> {
  const { anonymous: git, prefix, branch } = openCheckout(request);
  const base = previewBase(git, request);
  return inWorktree(git, base.commit, async (worktree) => {
    const plan = await draftChanges(git, worktree, prefix, request);
    return { ...propose(plan, base, prefix), branch };
  });
}

/** A private remote may be out of reach without the token, and a dry run must still work. */
function previewBase(git: Git, { remote, base, notify }: BotRequest): Branch {
  try {
    return new Remote(git, remote).fetchBase(base);
  } catch (error) {
    if (!(error instanceof BotError) || error instanceof SetupError) throw error;
    for (const ref of [`${remote}/${base ?? "HEAD"}`, base ?? "HEAD"]) {
      const commit = git.ask(["rev-parse", "--verify", "--end-of-options", `${ref}^{commit}`]);
      if (commit === undefined) continue;
      notify(`cannot read ${remote}, so this is the plan for ${ref} as it is in this clone`);
      return { name: base ?? "the default branch", commit };
    }
    throw error;
  }
}

function propose(plan: Plan, base: Branch, prefix: string): Proposal {
  const change = changeOf(plan, base.name);
  return { plan, base: base.name, change, body: describePlan(plan, prefix, change) };
}

function openCheckout(request: BotRequest): { anonymous: Git; prefix: string; branch: string } {
  const here = new Git(request.root);
  const [top = "", prefix = ""] = locate(here);
  // Two workspaces of one repository must not fight over a branch.
  const suffix = (prefix.match(/[\p{L}\p{N}_-]+/gu) ?? []).map((word) => `-${word}`).join("");
  const { branch = `deplark/update-deps${suffix}`, base } = request;
  for (const name of [branch, base ?? branch]) {
    if (here.ask(["check-ref-format", "--branch", name]) !== name) {
      throw new SetupError(`"${name}" is not a valid name for a branch`);
    }
  }
  return { anonymous: here.in(top), prefix, branch };
}

/** The top of the repository, and the path from there to the directory. */
function locate(here: Git): string[] {
  const args = ["rev-parse", "--show-toplevel", "--show-prefix"];
  try {
    return here.run(`find the git repository of ${here.directory}`, args).split("\n");
  } catch (error) {
    throw error instanceof BotError ? new SetupError(error.message.replaceAll("\n", " ")) : error;
  }
}
