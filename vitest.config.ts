import { defineConfig } from "vitest/config";

const ROOT = import.meta.dirname;
const CASES = "packages/cli/test/cases.test.ts";
const ALL_TESTS = ["packages/*/{src,test}/**/*.test.ts", "tools/**/*.test.ts"];

/** What `--mode` selects. In any other mode, every test runs. */
const TESTS_OF_MODE: Record<string, string[]> = {
  // The unit tests, and the cases, which this mode runs without starting Node for each.
  quick: ["packages/*/src/**/*.test.ts", "packages/starlark/test/*.test.ts", CASES],
  // Each case first has its wanted text rewritten from what the command does.
  update: [CASES],
};

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [{ find: /^@deplark\/([\w-]+)$/, replacement: `${ROOT}/packages/$1/src/index.ts` }],
  },
  test: {
    include: TESTS_OF_MODE[mode] ?? ALL_TESTS,
    // `npm test` has built dist/ already, with the type declarations that these modes do without.
    globalSetup: mode in TESTS_OF_MODE ? ["tools/rebuild-for-tests.ts"] : [],
    // The cases import no source, so a watch cannot tell by itself that an edit concerns them.
    forceRerunTriggers: [`${ROOT}/packages/*/src/**`, `${ROOT}/fixtures/cases/*`],
    // Node itself loads the bundle, as it does for a user.
    server: { deps: { external: [/\/dist\/deplark\.js/] } },
    // Tests start real programs, some of them a JVM, on machines of any speed.
    testTimeout: 240_000,
    hookTimeout: 240_000,
    maxWorkers: "100%",
  },
}));
