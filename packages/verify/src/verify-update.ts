import { arrange, type PartialUpdate, type Plan, type PlannedRemoval } from "@deplark/engine";
import type { Breakdown, Check, Failure, Result } from "./check.ts";
import { Disk } from "./disk.ts";
import { type Findings, sift } from "./sift.ts";

/** How many lines of a failed check's output are shown. */
const SHOWN_LINES = 30;
const LONGEST_NAME = 80;

export interface VerifyRequest {
  readonly root: string;
  readonly plan: Plan;
  /** The same update as `plan`, taken apart. */
  readonly update: PartialUpdate;
  readonly check: Check;
  /** Aborting puts the unconfirmed deps back at once, and makes `verifyUpdate` reject. */
  readonly signal: AbortSignal;
  /** Told what each run of the check is about. The function that it returns is told the result. */
  readonly onRun: (subject: string) => (result: Result["kind"]) => void;
}

/** Writes the additions of a plan, and the removals that a check confirms. Gives the plan as written. */
export async function verifyUpdate({
  root,
  plan,
  update,
  check,
  signal,
  onRun,
}: VerifyRequest): Promise<Plan> {
  const findings: Findings<PlannedRemoval> = { confirmed: [], needed: new Map() };
  const disk = new Disk(root);

  function write(unconfirmed: readonly PlannedRemoval[]): void {
    const reasons = [...findings.needed].map(
      ([removal, failure]) => [removal, `${subjectOf(failure, check)} fails without it`] as const,
    );
    disk.write(update.files([...findings.confirmed, ...unconfirmed], new Map(reasons)));
  }

  async function trial(
    subject: string,
    removals: readonly PlannedRemoval[],
    earlier?: Failure,
  ): Promise<Result> {
    signal.throwIfAborted();
    write(removals);
    if (disk.faults.length > 0)
      return { kind: "broken", reason: "a BUILD file cannot be written", output: "" };
    const report = onRun(subject);
    const result = await (earlier ? check.repeat(earlier) : check.run());
    report(result.kind);
    return result;
  }

  const settle = (): void => write([]);
  let stop: Failure | Breakdown | undefined;
  // A check may take a while to stop, and an impatient user may kill deplark meanwhile.
  signal.addEventListener("abort", settle);
  try {
    const first = await trial("before any removal", []);
    stop =
      first.kind !== "passed"
        ? first
        : await sift(
            update.removals,
            (removals, earlier) => trial(describe(removals, earlier), removals, earlier),
            findings,
          );
  } finally {
    signal.removeEventListener("abort", settle);
    settle();
    await check.close();
  }

  const open = update.removals.length - findings.confirmed.length - findings.needed.size;
  const errors = stop ? [stopError(plan, stop, check, open)] : [];
  const output = stop?.output.trimEnd().split(/\r?\n/).slice(-SHOWN_LINES).join("\n");
  return {
    ...plan,
    files: disk.files(),
    diagnostics: arrange([...plan.diagnostics, ...disk.faults, ...errors]),
    verification: { command: check.command, isComplete: !stop, output },
  };
}

function describe(
  [first, ...others]: readonly PlannedRemoval[],
  earlier: Failure | undefined,
): string {
  if (!first) return "what failed, with the dep back";
  const state =
    others.length === 0
      ? `without ${first.dep} in ${first.rule}`
      : `without ${others.length + 1} deps`;
  return earlier ? `what failed, ${state}` : state;
}

/** What failed, as one short line that is safe in a comment. */
function subjectOf({ targets: [first] }: Failure, { command }: Check): string {
  const name = [...(first ?? command).replace(/[\s\p{C}]+/gu, " ")];
  return name.slice(0, LONGEST_NAME).join("") + (name.length > LONGEST_NAME ? "..." : "");
}

function stopError(
  { files }: Plan,
  stop: Failure | Breakdown,
  check: Check,
  open: number,
): Plan["diagnostics"][number] {
  const message =
    stop.kind === "failed"
      ? `${subjectOf(stop, check)} fails before any dep is removed`
      : `the check gave no answer: ${stop.reason}`;
  const deps = open === 1 ? "1 dep that seems unused was" : `${open} deps that seem unused were`;
  const advice = `${open > 0 ? `${deps} not removed. ` : ""}Make the check pass reliably, and run again.`;
  const location = { file: files[0]?.path ?? "", line: 0, column: 0 };
  return { severity: "error", code: "check-failed", location, message, details: [advice] };
}
