import type { AddedEntry, ChangedEntry, Plan, RuleChange } from "@deplark/engine";
import { count, type Paint, painterFor, printable } from "../terminal.ts";

const COLOURS = { "+": "green", "-": "red", "=": "yellow" } as const;

/** Prints what changed, or would change, with the import behind each new dep. */
export function printSummary(plan: Plan, written: boolean): void {
  const paint = painterFor(process.stdout);
  const rules = plan.files.flatMap((file) => file.rules);
  const lines = rules.flatMap((rule) => describeRule(rule, paint));
  if (lines.length > 0) lines.push("");
  process.stdout.write(`${[...lines, conclusion(plan, rules, written)].join("\n")}\n`);
}

function describeRule(rule: RuleChange, paint: Paint): string[] {
  const { label, location, action, added, removed, kept = [] } = rule;
  const width = Math.max(...[...added, ...removed, ...kept].map((entry) => nameOf(entry).length));
  const line = (sign: keyof typeof COLOURS, entry: ChangedEntry, why: string): string => {
    const name = `${sign} ${why === "" ? nameOf(entry) : nameOf(entry).padEnd(width)}`;
    return `  ${paint(COLOURS[sign], name)}${why && `  ${paint("dim", why)}`}`;
  };
  const place = printable(`${location.file}:${location.line}`);
  return [
    `${paint("bold", printable(label))}  ${paint("dim", action === "updated" ? place : `${place} (${action})`)}`,
    ...added.map((entry) => line("+", entry, reasonFor(entry))),
    ...removed.map((entry) => {
      const isMoved = added.some((other) => other.label === entry.label);
      return line("-", entry, isMoved ? "moved" : "no longer needed");
    }),
    ...kept.map((entry) => line("=", entry, printable(`put back: ${entry.reason}`))),
  ];
}

function nameOf({ label, attribute, conditions }: ChangedEntry): string {
  const remarks = [
    attribute === "deps" ? [] : `in ${attribute}`,
    conditions.map((key) => `if ${key}`),
  ];
  const remark = remarks.flat().join(", ");
  return printable(remark === "" ? label : `${label} (${remark})`);
}

function reasonFor({ imports: [first, ...others], learntFrom }: AddedEntry): string {
  if (!first) return "";
  const more = others.length > 0 ? ` (and ${others.length} more)` : "";
  const source = learntFrom === undefined ? "" : `; learnt from ${count(learntFrom, "rule")}`;
  return printable(
    `${first.location.file}:${first.location.line} imports "${first.specifier}"${more}${source}`,
  );
}

function conclusion(
  { files, diagnostics }: Plan,
  rules: readonly RuleChange[],
  written: boolean,
): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  const failures = errors > 0 ? ` ${count(errors, "error")}.` : "";
  if (files.length === 0)
    return errors > 0 ? `Nothing changed.${failures}` : "All deps are up to date.";
  const added = rules.flatMap((rule) => rule.added).length;
  const removed = rules.flatMap((rule) => rule.removed).length;
  const kept = rules.flatMap((rule) => rule.kept ?? []).length;
  const extent = `${count(rules.length, "rule")} in ${count(files.length, "file")}`;
  return written
    ? `Updated ${extent}: ${added} added, ${removed} removed${kept > 0 ? `, ${kept} put back` : ""}.${failures}`
    : `Would update ${extent}: ${added} to add, ${removed} to remove.${failures} Nothing was written.`;
}
