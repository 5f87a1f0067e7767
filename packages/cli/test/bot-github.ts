// A GitHub on the loopback interface: the REST API for pull requests, and git over HTTP.
import { spawnSync } from "node:child_process";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { cleanEnvironment } from "./sandbox.ts";

export const TOKEN = "ghs_madeUpForTests0123456789";
const PULLS = "/api/v3/repos/acme/shop/pulls";

export interface Reply {
  status: number;
  headers?: Record<string, string>;
  body?: unknown;
}

export interface Pull {
  number: number;
  head: string;
  base: string;
  body: string;
  state: "open" | "closed";
  merged?: boolean;
  /** Where the branch was when the pull request was closed. */
  sha?: string;
}

/** Stands in for one answer. `proceed` does what GitHub would have done; "drop" cuts the line. */
type Fault = (proceed: () => Reply) => Reply | "drop";

export async function listen(
  handle: (request: IncomingMessage, response: ServerResponse) => void,
): Promise<string> {
  const server = createServer(handle);
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Serves `directory/acme/shop.git` as the repository acme/shop. */
export async function mockGitHub(directory: string, tipOf: (branch: string) => string) {
  const pulls: Pull[] = [];
  /** The method of each request to the API. */
  const calls: string[] = [];
  const faults: Record<string, Fault[]> = { GET: [], POST: [], PATCH: [] };

  const origin = await listen(async (request, response) => {
    const url = new URL(request.url, origin);
    const input = await buffer(request);
    if (!url.pathname.startsWith("/api/")) return serveGit(request, url, input, response);
    calls.push(request.method);
    const proceed = () => answer(request, url, JSON.parse(input.toString() || "{}"));
    const reply = faults[request.method].shift()?.(proceed) ?? proceed();
    if (reply === "drop") return request.socket.destroy();
    response.writeHead(reply.status, { "content-type": "application/json", ...reply.headers });
    response.end(typeof reply.body === "string" ? reply.body : JSON.stringify(reply.body));
  });

  function resource({ number, head, base, body, state, merged, sha }: Pull) {
    return {
      number,
      html_url: `${origin}/acme/shop/pull/${number}`,
      state,
      merged_at: merged ? "2024-01-01T00:00:00Z" : null,
      body,
      head: { ref: head, sha: sha ?? tipOf(head), repo: { id: 1 } },
      base: { ref: base, repo: { id: 1 } },
    };
  }

  function invalid(message: string): Reply {
    const errors = [{ resource: "PullRequest", code: "custom", message }];
    return { status: 422, body: { message: "Validation Failed", errors } };
  }

  function answer({ method, headers }: IncomingMessage, url: URL, fields): Reply {
    if (headers.authorization?.replace(/^(token|Bearer) /, "") !== TOKEN) {
      return { status: 401, body: { message: "Bad credentials" } };
    }
    // This is GitHub's answer from March 2028 on.
    if (headers["x-github-api-version"] === "2022-11-28") {
      return { status: 410, body: { message: "Gone" } };
    }
    if ([...(fields.body ?? "")].length > 65536) {
      return invalid("body is too long (maximum is 65536 characters)");
    }
    if (method === "GET" && url.pathname === PULLS) return list(url);
    if (method === "POST" && url.pathname === PULLS) return create(fields);
    const pull = pulls.find(({ number }) => url.pathname === `${PULLS}/${number}`);
    if (method !== "PATCH" || !pull) return { status: 404, body: { message: "Not Found" } };
    Object.assign(pull, fields, fields.state === "closed" && { sha: tipOf(pull.head) });
    return { status: 200, body: resource(pull) };
  }

  function list(url: URL): Reply {
    const query = { state: "open", page: 1, per_page: 30, ...Object.fromEntries(url.searchParams) };
    const found = pulls
      .filter(({ state }) => query.state === "all" || query.state === state)
      .filter(({ head }) => (url.searchParams.get("head") ?? `acme:${head}`) === `acme:${head}`)
      .reverse();
    const size = Math.min(query.per_page, 100);
    const end = query.page * size;
    url.searchParams.set("page", String(Number(query.page) + 1));
    const headers = end < found.length ? { link: `<${url}>; rel="next"` } : undefined;
    return { status: 200, headers, body: found.slice(end - size, end).map(resource) };
  }

  function create({ head, base, title, body }): Reply {
    if (!title || !tipOf(head) || !tipOf(base)) return invalid("A field is missing or invalid");
    if (pulls.some((pull) => pull.state === "open" && pull.head === head && pull.base === base)) {
      return invalid(`A pull request already exists for acme:${head}.`);
    }
    pulls.push({ number: pulls.length + 1, head, base, body, state: "open" });
    return { status: 201, body: resource(pulls.at(-1)) };
  }

  function serveGit(request: IncomingMessage, url: URL, input: Buffer, response: ServerResponse) {
    const credentials = request.headersDistinct.authorization ?? [];
    if (credentials.join() !== `Basic ${btoa(`x-access-token:${TOKEN}`)}`) {
      const status = credentials.length === 0 ? 401 : 403;
      return response.writeHead(status, { "www-authenticate": 'Basic realm="GitHub"' }).end();
    }
    const env = {
      ...cleanEnvironment(),
      GIT_PROJECT_ROOT: directory,
      GIT_HTTP_EXPORT_ALL: "1",
      GIT_PROTOCOL: request.headersDistinct["git-protocol"]?.[0],
      REMOTE_USER: "bot",
      REQUEST_METHOD: request.method,
      PATH_INFO: url.pathname,
      QUERY_STRING: url.search.slice(1),
      CONTENT_TYPE: request.headers["content-type"],
      HTTP_CONTENT_ENCODING: request.headers["content-encoding"],
    };
    const { stdout } = spawnSync("git", ["http-backend"], { env, input });
    const end = stdout.indexOf("\r\n\r\n");
    const headers = stdout.toString("utf8", 0, end).split(/\r\n|: /);
    return response.writeHead(200, headers).end(stdout.subarray(end + 4));
  }

  return { origin, pulls, calls, faults };
}
