import { expect, test } from "vitest";
import { rateLimitWait } from "./retry.ts";

const date = new Date(1000_000).toUTCString();
const spent = { date, "x-ratelimit-remaining": "0", "x-ratelimit-reset": "1100" };
const plenty = { ...spent, "x-ratelimit-remaining": "42" };
const secondary = "You have exceeded a secondary rate limit.";

test.each([
  ["primary: past the reset, by the server's clock", 403, spent, "", [101, 101, 101]],
  ["secondary: as told, then longer", 403, { "retry-after": "30" }, secondary, [30, 60, 120]],
  ["secondary: a minute, then longer", 403, plenty, secondary, [60, 120, 240]],
  ["secondary: past the reset", 429, spent, secondary, [101, 101, 101]],
  ["both: the later", 429, { ...spent, "retry-after": "30" }, "", [101, 101, 120]],
  ["a bare 429", 429, {}, "", [60, 120, 240]],
  ["no permission", 403, plenty, "Resource not accessible", [undefined, undefined, undefined]],
  ["the last allowed request", 200, spent, "", [undefined, undefined, undefined]],
])("%s", (_, status, headers, text, waits) => {
  const answer = { status, headers: new Headers(headers), text };
  expect([0, 1, 2].map((retry) => rateLimitWait(answer, retry))).toEqual(waits);
});
