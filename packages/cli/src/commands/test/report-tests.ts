import { formatLocation } from "@deplark/engine";
import type { TestResult, Timing } from "@deplark/extensions";
import { count, painterFor, printable } from "../../terminal.ts";

const paint = painterFor(process.stdout);

const MARKS = {
  passed: paint("green", "ok  "),
  failed: paint("red", "FAIL"),
  skipped: paint("yellow", "skip"),
} as const;

function formatTiming({ calls, milliseconds, steps }: Timing): string {
  const [amount, unit] = milliseconds < 1 ? [milliseconds * 1000, "µs"] : [milliseconds, "ms"];
  const time = `${Number(amount.toPrecision(3))} ${unit}`;
  return `: ${time} and ${count(steps, "step")} a call, over ${count(calls, "call")}`;
}

function linesOf(file: string, result: TestResult & { readonly timing?: Timing }): string[] {
  const { name, status, failures, skipReason, subtests, timing } = result;
  const remark = timing ? formatTiming(timing) : skipReason && `: ${skipReason}`;
  return [
    `${MARKS[status]} ${paint("dim", printable(file))} ${printable(name + remark)}`,
    ...failures.flatMap(({ location, message, details }) => [
      `  ${paint("bold", printable(formatLocation(location)))}: ${printable(message)}`,
      ...details.map((detail) => `    ${printable(detail)}`),
    ]),
    ...subtests.flatMap((subtest) => linesOf(file, subtest)),
  ];
}

export function printResult(file: string, result: TestResult): void {
  process.stdout.write(`${linesOf(file, result).join("\n")}\n`);
}

export function printTotals(results: readonly TestResult[], brokenFiles: number): void {
  const totals = Object.keys(MARKS).map((wanted) => {
    return `${results.filter(({ status }) => status === wanted).length} ${wanted}`;
  });
  if (brokenFiles > 0) totals.push(`${count(brokenFiles, "file")} did not load`);
  process.stdout.write(`${totals.join(", ")}.\n`);
}
