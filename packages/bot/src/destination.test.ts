import { expect, test } from "vitest";
import { findDestination } from "./destination.ts";

const find = (url: string, environment = {}, flags = {}) =>
  findDestination(flags, { GITHUB_TOKEN: "secret", ...environment }, [url]);

test.each([
  "https://github.com/acme/shop",
  "https://user:password@GitHub.com/acme/shop.git/",
  "git@github.com:acme/shop.git",
  "github.com:/acme/shop",
  "ssh://git@ssh.github.com:443/acme/shop.git",
])("%s is acme/shop on github.com", (url) => {
  expect(find(url)).toEqual({
    apiUrl: "https://api.github.com",
    gitOrigin: "https://github.com",
    owner: "acme",
    repo: "shop",
    token: "secret",
  });
});

test("GitHub Enterprise has its API and its git server where GitHub documents them", () => {
  expect(find("acme@acme.ghe.com:acme/shop.git")).toMatchObject({
    apiUrl: "https://api.acme.ghe.com",
    gitOrigin: "https://acme.ghe.com",
  });
  const GITHUB_API_URL = "https://git.example.com:8443/api/v3/";
  expect(find("git@git.example.com:acme/shop", { GITHUB_API_URL })).toMatchObject({
    apiUrl: "https://git.example.com:8443/api/v3",
    gitOrigin: "https://git.example.com:8443",
  });
});

test("the repository is the flag's, then the one pushed to, then the variable's", () => {
  const environment = { GITHUB_REPOSITORY: "a/variable", GITHUB_API_URL: "https://api.github.com" };
  const url = "https://github.com/a/remote";
  expect(find(url, environment, { repository: "a/flag" }).repo).toBe("flag");
  expect(find(url, environment).repo).toBe("remote");
  expect(find("https://mirror.example.com/a/remote", environment).repo).toBe("variable");
});

test("GITHUB_TOKEN comes before GH_TOKEN, and may end in a line break", () => {
  const url = "https://github.com/a/b";
  expect(find(url, { GITHUB_TOKEN: "one\r\n", GH_TOKEN: "two" }).token).toBe("one");
  expect(() => find(url, { GITHUB_TOKEN: "sec\nret" })).toThrow(/^GITHUB_TOKEN holds a space/);
});

test.each([
  ["https://git.example.com/a/b", {}, "--api-url https://git.example.com/api/v3"],
  ["https://github.com.example.com/a/b", {}, "not sent to github.com.example.com"],
  ["https://github.com@example.com/a/b", {}, "not sent to example.com"],
  ["/srv/github.com/a/b.git", {}, "names no host"],
  ["C:/repos/b.git", {}, "names no host"],
  ["/srv/b.git", { apiUrl: "https://example.com" }, "names no repository"],
  ["/srv/b.git", { apiUrl: "http://example.com" }, "must start with https"],
  ["/srv/b.git", { apiUrl: "example.com" }, "must start with https"],
  ["/srv/b.git", { apiUrl: "https://u:p@example.com" }, "must have no user"],
  ["https://github.com/a/b", { repository: "a/.." }, "not OWNER/NAME"],
  ["https://github.com/a/b", { repository: "a/b/c" }, "not OWNER/NAME"],
])("%s with %j is refused", (url, flags, says) => {
  expect(() => find(url, {}, flags)).toThrow(says);
});
