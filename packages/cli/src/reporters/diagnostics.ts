import type { Diagnostic } from "@deplark/bazel";
import { formatLocation } from "@deplark/starlark";
import { painterFor, printable } from "../terminal.ts";

const COLOURS = { error: "red", warning: "yellow", note: "cyan" } as const;

/** Prints diagnostics on standard error, in the form that editors can jump to. */
export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const paint = painterFor(process.stderr);
  const lines = diagnostics.flatMap(({ location, severity, message, details }) => {
    const place = printable(location.line === 0 ? location.file : formatLocation(location));
    return [
      `${paint("bold", place)}: ${paint(COLOURS[severity], severity)}: ${printable(message)}\n`,
      ...details.map((detail) => `  ${printable(detail)}\n`),
    ];
  });
  if (lines.length > 0) process.stderr.write(lines.join(""));
}
