import { type Coverage, isMisconfigured, type Plan } from "@deplark/engine";
import { count, printable } from "../terminal.ts";

const MOST_KINDS = 8;

/** Ends a run by saying, on standard error, what it checked and what it passed over. */
export function printCoverage(plan: Plan): void {
  if (!isMisconfigured(plan)) process.stderr.write(`${linesOf(plan.coverage).join("\n")}\n`);
}

function linesOf({ checked, passedOver }: Coverage): string[] {
  const opening = `Checked ${count(checked, "rule")}.`;
  if (passedOver.length === 0) return [opening];
  const callsIn = (groups: Coverage["passedOver"]): string =>
    count(
      groups.reduce((sum, group) => sum + group.count, 0),
      "call",
    );
  const rest = passedOver.slice(MOST_KINDS);
  return [
    `${opening} Passed over ${callsIn(passedOver)} with sources:`,
    ...passedOver.slice(0, MOST_KINDS).map((group) => {
      return printable(`  ${count(group.count, "call")} of ${group.kind}: ${group.reason}`);
    }),
    ...(rest.length > 0 ? [`  ${callsIn(rest)} of other kinds, which --json lists`] : []),
  ];
}
