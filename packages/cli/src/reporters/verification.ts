import { stripVTControlCharacters } from "node:util";
import type { Plan } from "@deplark/engine";
import { painterFor, printable } from "../terminal.ts";

const RESULTS = { passed: "passed", failed: "failed", broken: "gave no answer" } as const;

export interface CheckProgress {
  onRun(subject: string): (result: keyof typeof RESULTS) => void;
  onLine(line: string): void;
  warn(message: string): void;
  clear(): void;
}

/** Tells of each run of a check on standard error. A terminal also shows the check's latest line. */
export function checkProgress(): CheckProgress {
  const stream = process.stderr;
  const isLive = stream.isTTY && process.env.TERM !== "dumb";
  const paint = painterFor(stream);
  const clear = (): void => void (isLive && stream.write("\r\x1b[K"));
  function say(line: string): void {
    clear();
    stream.write(`${line}\n`);
  }

  return {
    onRun(subject) {
      const start = performance.now();
      say(`Checking ${printable(subject)}`);
      return (result) =>
        say(`  ${RESULTS[result]} in ${Math.round((performance.now() - start) / 1000)} s`);
    },
    onLine(line) {
      if (!isLive) return;
      clear();
      stream.write(paint("dim", `  ${plain(line)}`.slice(0, stream.columns - 1)));
    },
    warn: (message) => say(`  ${paint("yellow", "warning")}: ${printable(message)}`),
    clear,
  };
}

/** Prints the end of the output of a check that stopped a run. */
export function printCheckOutput({ verification }: Plan): void {
  if (!verification?.output) return;
  const lines = verification.output.split("\n").map((line) => `  | ${plain(line)}\n`);
  process.stderr.write(`The output of the check ends with:\n${lines.join("")}`);
}

function plain(line: string): string {
  return printable(stripVTControlCharacters(line).replaceAll("\t", "    "));
}
