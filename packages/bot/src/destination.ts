import { SetupError } from "./errors.ts";

/** Where the pull request goes, and the token that allows opening it. */
export interface Destination {
  /** Without a final slash. */
  readonly apiUrl: string;
  /** The origin of the same GitHub's git server. Only this origin and the API get the token. */
  readonly gitOrigin: string;
  readonly owner: string;
  readonly repo: string;
  readonly token: string;
}

export interface DestinationFlags {
  readonly repository?: string;
  readonly apiUrl?: string;
}

interface RemoteAddress {
  readonly hostname: string;
  readonly repository: string;
}

/** Works out the destination from flags, variables and the spellings of the remote's URL. */
export function findDestination(
  flags: DestinationFlags,
  environment: NodeJS.ProcessEnv,
  remoteUrls: readonly string[],
): Destination {
  const token = readToken(environment);
  const remote = remoteUrls.map(parseRemote).find((address) => address !== undefined);
  const api = parseApiUrl(flags.apiUrl ?? (environment.GITHUB_API_URL || inferApiUrl(remote)));
  const git = new URL(api.origin);
  const site = git.hostname.replace(/^api\./, "");
  if (isHostedByGitHub(site)) git.hostname = site;

  // A workflow may check out a repository other than its own. The branch is pushed to the
  // checked-out one, so the pull request must go there too.
  const pushedTo = remote?.hostname === git.hostname ? remote.repository : undefined;
  const name =
    flags.repository ?? pushedTo ?? (environment.GITHUB_REPOSITORY || remote?.repository);
  const [, owner, repo] = /^(\w[\w.-]*)\/(?!\.\.?$)([\w.-]+)$/.exec(name ?? "") ?? [];
  if (owner === undefined || repo === undefined) {
    const cause =
      name === undefined ? "the remote names no repository" : "the repository is not OWNER/NAME";
    throw new SetupError(`${cause}; give --repository OWNER/NAME or set GITHUB_REPOSITORY`);
  }
  return { apiUrl: api.href.replace(/\/+$/, ""), gitOrigin: git.origin, owner, repo, token };
}

function readToken(environment: NodeJS.ProcessEnv): string {
  for (const name of ["GITHUB_TOKEN", "GH_TOKEN"]) {
    const token = environment[name]?.trim();
    if (!token) continue;
    if (/^[!-~]+$/.test(token)) return token;
    throw new SetupError(`${name} holds a space, a line break or a character that no token has`);
  }
  throw new SetupError("set GITHUB_TOKEN or GH_TOKEN, or give --dry-run, which needs no token");
}

/** Reads `scheme://[user@]host[:port]/owner/name` and `[user@]host:owner/name`. */
function parseRemote(url: string): RemoteAddress | undefined {
  const full = url.includes("://") ? url : url.replace(/^([^/:]{2,}):\/?/, "ssh://$1/");
  if (!URL.canParse(full)) return undefined;
  const { hostname, pathname } = new URL(full);
  if (hostname === "") return undefined;
  return {
    hostname: hostname.toLowerCase().replace(/^(ssh|www)\.github\.com$/, "github.com"),
    repository: pathname.replace(/^\/|(\.git)?\/*$/g, ""),
  };
}

function isHostedByGitHub(hostname: string): boolean {
  return /^(github|[\w-]+\.ghe)\.com$/.test(hostname);
}

function inferApiUrl(remote: RemoteAddress | undefined): string {
  if (remote === undefined) {
    throw new SetupError("the remote names no host; give --api-url or set GITHUB_API_URL");
  }
  const { hostname } = remote;
  if (isHostedByGitHub(hostname)) return `https://api.${hostname}`;
  // Any other host may be no GitHub at all, and the token in a user's shell is not meant for it.
  throw new SetupError(
    `the token is not sent to ${hostname} unasked; if that is a GitHub Enterprise Server, ` +
      `give --api-url https://${hostname}/api/v3 or set GITHUB_API_URL`,
  );
}

function parseApiUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url?.hostname ?? "");
  if (!url || !(url.protocol === "https:" || (url.protocol === "http:" && isLoopback))) {
    throw new SetupError("the API URL must start with https://, as in https://HOST/api/v3");
  }
  if (url.username || url.password || url.search || url.hash) {
    throw new SetupError("the API URL must have no user, password, query or fragment");
  }
  return url;
}
