import { Octokit } from "@octokit/core";
import { composePaginateRest } from "@octokit/plugin-paginate-rest";
import type { Destination } from "./destination.ts";
import { BotError, redact } from "./errors.ts";
import { backOff, type Notify, patientFetch, RETRIES } from "./retry.ts";

export interface PullRequest {
  readonly number: number;
  readonly url: string;
  readonly state: "open" | "closed" | "merged";
  readonly base: string;
  /** The commit that its branch is at, or was at when it was closed. */
  readonly commit: string;
  readonly body: string;
}

/** The fields of the API's pull request object that the bot reads. */
interface Resource {
  readonly number: number;
  readonly html_url: string;
  readonly state: string;
  readonly merged_at: string | null;
  readonly body: string | null;
  readonly head: { readonly sha: string };
  readonly base: { readonly ref: string };
}

class RequestFailure extends BotError {
  constructor(
    message: string,
    /** 500 if no answer came, and 0 if the answer made no sense. */
    readonly status: number,
  ) {
    super(message);
  }
}

/** The pull requests from one branch of a repository. */
export class PullRequests {
  private readonly octokit: Octokit;
  private readonly repository: { owner: string; repo: string };

  constructor(
    private readonly destination: Destination,
    private readonly branch: string,
    private readonly notify: Notify,
  ) {
    const { apiUrl, owner, repo, token } = destination;
    this.repository = { owner, repo };
    this.octokit = new Octokit({
      auth: token,
      baseUrl: apiUrl,
      userAgent: "deplark",
      request: { fetch: patientFetch(notify), log: { warn: notify } },
    });
    // Requests name no API version. GitHub then uses the oldest one that it supports, whereas it
    // answers 410 to a retired version, and an older Enterprise Server does not know a new one.
    this.octokit.hook.before("request", (options) => {
      // A response header gives the URL of the next page, so the origin must be checked before the
      // token is sent. On a redirect, fetch itself drops the token.
      const { origin } = new URL(options.url, apiUrl);
      if (origin !== new URL(apiUrl).origin)
        throw new Error(`it points to another host, ${origin}`);
    });
    // Octokit's types assume GitHub, but a wrong URL may lead to a login page or to another API.
    this.octokit.hook.after("request", ({ data }, { method }) => {
      const resources: unknown = method === "GET" ? data : [data];
      if (Array.isArray(resources) && resources.every((each) => each?.head && each.base)) return;
      throw new Error("the answer is not a pull request; is this the URL of GitHub's REST API?");
    });
  }

  /** Open and closed, the newest first. */
  list(): Promise<PullRequest[]> {
    return this.call("list pull requests", async () => {
      const all = await composePaginateRest(this.octokit, "GET /repos/{owner}/{repo}/pulls", {
        ...this.repository,
        head: `${this.repository.owner}:${this.branch}`,
        state: "all",
        per_page: 100,
      });
      return all
        .filter(({ head, base }) => head.ref === this.branch && head.repo?.id === base.repo.id)
        .map(toPullRequest)
        .sort((a, b) => b.number - a.number);
    });
  }

  /**
   * Opens a pull request. If another run, or a request whose answer was lost, has just opened one,
   * returns that one instead.
   */
  async open(base: string, title: string, body: string): Promise<PullRequest> {
    const fields = { ...this.repository, head: this.branch, base, title, body };
    for (let retry = 0; ; retry++) {
      try {
        return await this.call("open a pull request", async () => {
          const { data } = await this.octokit.request("POST /repos/{owner}/{repo}/pulls", fields);
          return toPullRequest(data);
        });
      } catch (error) {
        if (!(error instanceof RequestFailure)) throw error;
        const mayRepeat = error.status >= 500 && retry < RETRIES;
        if (mayRepeat) await backOff(retry, this.notify);
        else if (error.status < 500 && error.status !== 422) throw error;
        const all = await this.list();
        const existing = all.find((pull) => pull.state === "open" && pull.base === base);
        if (existing) return existing;
        if (!mayRepeat) throw error;
      }
    }
  }

  async edit({ number }: PullRequest, fields: { body: string; state?: "closed" }): Promise<void> {
    await this.call(`${fields.state ? "close" : "update"} pull request ${number}`, () =>
      this.octokit.request("PATCH /repos/{owner}/{repo}/pulls/{pull_number}", {
        ...this.repository,
        pull_number: number,
        ...fields,
      }),
    );
  }

  private async call<Result>(purpose: string, request: () => Promise<Result>): Promise<Result> {
    try {
      return await request();
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      const { apiUrl, owner, repo, token } = this.destination;
      const status = "status" in error ? Number(error.status) : 0;
      const answer = "response" in error && error.response ? `${status} ` : "";
      // A proxy may answer with a whole page.
      const said = redact(error.message, token).replace(/\s+/g, " ").slice(0, 500);
      const lines = [`cannot ${purpose} in ${owner}/${repo}`, `${apiUrl}: ${answer}${said}`];
      throw new RequestFailure([...lines, ...adviceFor(status, said)].join("\n"), status);
    }
  }
}

function toPullRequest(resource: Resource): PullRequest {
  const { number, html_url, state, merged_at, head, base, body } = resource;
  return {
    number,
    url: html_url,
    state: state === "open" ? "open" : merged_at ? "merged" : "closed",
    base: base.ref,
    commit: head.sha,
    body: (body ?? "").replaceAll("\r\n", "\n"),
  };
}

function adviceFor(status: number, message: string): string[] {
  if (status === 429 || /rate limit/i.test(message)) return ["Run again later."];
  if (/not permitted to create/i.test(message)) {
    return ['Turn on "Allow GitHub Actions to create and approve pull requests" in the settings.'];
  }
  if (status === 401) return ["The token is wrong, has expired, or is for another GitHub."];
  if (status === 403) return ["The token needs write access to contents and pull requests."];
  if (status === 404)
    return ["Check the repository, the API URL, and that the token may see both."];
  return [];
}
