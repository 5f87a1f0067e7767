import { expect, test } from "vitest";
import { listen, TOKEN } from "./bot-github.ts";
import { BRANCH, library, scene, STALE } from "./bot-scene.ts";

const failure = (status: number, message: string, headers = {}) => {
  return () => ({ status, headers, body: { message } });
};

test("the open pull request is found on a later page", async () => {
  const { bot, calls, pulls } = await scene();
  await bot();
  for (let number = 2; number < 150; number++) {
    pulls.push({ number, head: BRANCH, base: "old", body: "", state: "closed", sha: "0" });
  }
  calls.length = 0;
  expect((await bot()).stdout).toMatch(/^Nothing is new .*\/1\n/);
  expect(calls).toEqual(["GET", "GET"]);
});

test.each([
  ["a 502 after it was made", (proceed) => proceed() && { status: 502 }, "GET POST GET"],
  ["a cut line after it was made", (proceed) => proceed() && "drop", "GET POST GET"],
  ["a 422 because another run made it", (proceed) => proceed() && proceed(), "GET POST GET"],
  ["a 503 before it was made", failure(503, "Unavailable"), "GET POST GET POST"],
])("there is one pull request despite %s", async (_, fault, expected) => {
  const { bot, calls, faults, pulls } = await scene();
  faults.POST.push(fault);
  expect(await bot()).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Opened/) });
  expect([pulls.length, calls.join(" ")]).toEqual([1, expected]);
});

test("rate limits and passing failures are waited out", async () => {
  const { bot, calls, faults } = await scene();
  const spent = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "1" };
  faults.GET.push(() => "drop", failure(403, "API rate limit exceeded", spent));
  faults.POST.push(failure(429, "You have exceeded a secondary rate limit", { "retry-after": 2 }));
  const { status, stderr } = await bot();
  expect([status, calls.join(" ")]).toEqual([0, "GET GET GET POST POST"]);
  expect(stderr.match(/\d+ s/g)).toEqual(["1 s", "1 s", "2 s"]);
});

test("refusals are explained without the token, are not repeated, and can be mended", async () => {
  const { bot, calls, faults, pulls } = await scene();
  const cases = [
    ["GET", failure(401, `Bad credentials ${TOKEN}`), /401 Bad credentials \*\*\*\n.*expired/],
    ["GET", failure(404, "Not Found"), /Check the repository/],
    ["GET", failure(403, "rate limit", { "retry-after": 3600 }), /another 60 minutes/],
    ["GET", () => ({ status: 200, body: { hello: 1 } }), /not a pull request/],
    ["GET", () => ({ status: 200, body: "<html>" }), /not a pull request/],
    ["POST", failure(403, "GitHub Actions is not permitted to create"), /Turn on "Allow/],
    ["POST", failure(422, "Validation Failed\u001b[2J"), /422 Validation Failed\\u001b/],
  ] as const;
  for (const [method, fault, says] of cases) {
    calls.length = 0;
    faults[method].push(fault);
    const { status, stderr } = await bot();
    expect(stderr).toMatch(says);
    expect(stderr).not.toMatch(new RegExp(`${TOKEN}|internal error`));
    expect([status, calls.filter((call) => call === method).length]).toEqual([3, 1]);
  }
  expect([(await bot()).status, pulls.length]).toEqual([0, 1]);
});

test("neither a next page nor a redirect takes the token to another server", async () => {
  const { bot, faults } = await scene();
  const seen = [];
  const other = await listen((request, response) => {
    seen.push(request.headers.authorization);
    response.writeHead(404).end();
  });
  faults.GET.push(
    () => ({ status: 200, headers: { link: `<${other}/pulls>; rel="next"` }, body: [] }),
    () => ({ status: 301, headers: { location: `${other}/pulls` } }),
  );
  expect((await bot()).stderr).toContain("points to another host");
  expect((await bot()).status).toBe(3);
  expect(seen).toEqual([undefined]);
});

test("a hostile file name stays text, and a huge plan fits in the body", async () => {
  const name = "app/`@team` [x](y) <img src=x> fixes #1.ts";
  const many = Array.from({ length: 400 }, (_, n) => `import "./${"missing".repeat(20)}${n}";\n`);
  const { bot, pulls } = await scene({
    ...STALE,
    "app/BUILD.bazel": library("app"),
    [name]: 'import "../cart";\n',
    "cart/index.ts": many.join(""),
  });
  await bot();
  expect(pulls[0].body).toContain("`app/\\u0060@team\\u0060 [x](y) <img src=x> fixes #1.ts:1`");
  expect(pulls[0].body).toMatch(/… and \d+ more/);
});
