import type { Diagnostic } from "@deplark/bazel";
import { formatLocation } from "@deplark/starlark";
import { count, painterFor, printable } from "../terminal.ts";
import { type Fold, foldDiagnostics, type Shown } from "./fold.ts";

const COLOURS = { error: "red", warning: "yellow", note: "cyan" } as const;

/** Prints diagnostics on standard error, in the form that editors can jump to. */
export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  print(diagnostics.map((diagnostic) => ({ diagnostic, folds: [] })));
}

/** Prints the first few diagnostics of each cause, for a run whose `--json` would list them all. */
export function printFoldedDiagnostics(diagnostics: readonly Diagnostic[]): void {
  print(foldDiagnostics(diagnostics));
}

function print(shown: readonly Shown[]): void {
  const paint = painterFor(process.stderr);
  const lines = shown.flatMap(({ diagnostic, folds }) => {
    const { location, severity, message, details } = diagnostic;
    const place = printable(location.line === 0 ? location.file : formatLocation(location));
    return [
      `${paint("bold", place)}: ${paint(COLOURS[severity], severity)}: ${printable(message)}\n`,
      ...details.map((detail) => `  ${printable(detail)}\n`),
      ...folds.map((fold) => `${paint("dim", describeFold(diagnostic, fold))}\n`),
    ];
  });
  if (lines.length > 0) process.stderr.write(lines.join(""));
}

function describeFold({ severity, code }: Diagnostic, fold: Fold): string {
  const likeness = fold.isRepeat ? "with the same message" : `of this kind (${code})`;
  return `... and ${count(fold.count, `more ${severity}`)} ${likeness}, which --json lists`;
}
