import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { affectedRules, changedRules } from "./affected-targets.ts";
import { failedTargets } from "./build-events.ts";
import type { Check, Result } from "./check.ts";
import { breakdown, resultOfBazel } from "./exit-status.ts";
import { decodeQueryResult, QUERY_FLAGS, type QueriedRule } from "./query-result.ts";
import type { Runner } from "./run-program.ts";

/** With `--keep_going`, a query exits with this if some package could not be loaded. */
const PARTIAL_QUERY = 3;

/** Without this flag, which old versions lack, naming a target for another platform is an error. */
const SKIP_INCOMPATIBLE = "skip_incompatible_explicit_targets";

export interface BazelOptions {
  /** Whether the workspace is about to be deleted, so that Bazel's server and outputs should go too. */
  readonly isTemporary: boolean;
  readonly warn: (message: string) => void;
}

/** A check that builds and tests the targets of the calls with these labels, and all that depend on them. */
export function bazelCheck(
  runProgram: Runner,
  labels: readonly string[],
  { isTemporary, warn }: BazelOptions,
): Check {
  const directory = mkdtempSync(join(tmpdir(), "deplark-verify-"));
  const startup = isTemporary ? [`--output_base=${join(directory, "output")}`] : [];
  const bazel = (args: readonly string[], options?: Parameters<Runner>[2]): ReturnType<Runner> =>
    runProgram("bazel", [...startup, ...args], options);

  let affected: readonly QueriedRule[] | undefined;
  const flags = ["--color=no", "--curses=no", "--nobuild_tests_only", "--test_output=errors"];

  /** `rdeps()` would fetch every repository that the workspace uses, so the graph is walked here. */
  async function findTargets(): Promise<QueriedRule[] | Result> {
    const chunks: Buffer[] = [];
    const query = await bazel(["query", "--keep_going", ...QUERY_FLAGS, "//..."], {
      onStdout: (chunk) => chunks.push(chunk),
    });
    if (query.status !== 0 && query.status !== PARTIAL_QUERY) return breakdown(query);
    const rules = decodeQueryResult(Buffer.concat(chunks));
    if (!rules)
      return breakdown({ ...query, status: "bazel query printed something other than its result" });
    const changed = changedRules(rules, labels);
    if (typeof changed === "string")
      return breakdown({ ...query, status: `Bazel cannot load ${changed}` });
    if (query.status === PARTIAL_QUERY)
      warn("Bazel cannot load some packages, so their targets are not checked");

    let help = "";
    await bazel(["help", "test", "--short"], { onStdout: (chunk) => (help += chunk.toString()) });
    if (help.includes(SKIP_INCOMPATIBLE)) flags.push(`--${SKIP_INCOMPATIBLE}`);
    return affectedRules(rules, changed);
  }

  async function runCommand(
    command: string,
    rules: readonly QueriedRule[],
    more: readonly string[],
  ): Promise<Result> {
    if (rules.length === 0) return { kind: "passed" };
    const [patterns, events] = [join(directory, "targets"), join(directory, "events")];
    writeFileSync(patterns, rules.map(({ label }) => `${label}\n`).join(""));
    writeFileSync(events, "");
    const files = [`--target_pattern_file=${patterns}`, `--build_event_json_file=${events}`];
    const ended = await bazel([command, ...flags, ...more, ...files]);
    return resultOfBazel(ended, failedTargets(readFileSync(events, "utf8")));
  }

  /** A test that is tagged `manual` may deploy or cost money, so it is only built. */
  async function buildAndTest(
    rules: readonly QueriedRule[],
    more: readonly string[],
  ): Promise<Result> {
    const isManualTest = ({ kind, tags }: QueriedRule): boolean =>
      kind.endsWith("_test") && tags.includes("manual");
    const built = await runCommand("build", rules.filter(isManualTest), more);
    return built.kind === "passed"
      ? runCommand(
          "test",
          rules.filter((each) => !isManualTest(each)),
          more,
        )
      : built;
  }

  return {
    command: "bazel test",
    async run() {
      const found = affected ?? (await findTargets());
      if ("kind" in found) return found;
      affected = found;
      return buildAndTest(found, []);
    },
    repeat({ targets }) {
      const all = affected ?? [];
      const failed = all.filter(({ label }) => targets.includes(label));
      return buildAndTest(failed.length > 0 ? failed : all, ["--nocache_test_results"]);
    },
    async close() {
      if (isTemporary) await bazel(["clean", "--expunge"], { isCleanUp: true });
      rmSync(directory, { recursive: true, force: true });
    },
  };
}
