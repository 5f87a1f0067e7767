import type {
  AddedEntry,
  ChangedEntry,
  Location,
  Plan,
  RuleChange,
  Verification,
} from "@deplark/engine";

/** GitHub refuses a longer body. It counts code points, so counting UTF-16 units errs safely. */
const BODY_LIMIT = 65_536;
/** Room for the headings, and for the lines that say how much was left out. */
const MARGIN = 600;
const LONGEST_TEXT = 400;

export const TITLE = "Update Bazel deps";

export const CLOSING_BODY = "Closed by deplark: the base branch no longer needs these changes.\n";

/** The line, invisible on GitHub, by which a later run knows what a pull request proposed. */
function markerOf(change: string): string {
  return `<!-- deplark-change: ${change} -->`;
}

/** The change that a body proposes, if the bot wrote it. */
export function changeIn(body: string): string | undefined {
  return /^<!-- deplark-change: (\w+) -->$/m.exec(body)?.[1];
}

/** One sentence on how much a plan changes. It holds no text from the repository. */
export function summarize({ files }: Plan): string {
  const rules = files.flatMap((file) => file.rules);
  const added = rules.flatMap((rule) => rule.added).length;
  const removed = rules.flatMap((rule) => rule.removed).length;
  const kept = rules.flatMap((rule) => rule.kept ?? []).length;
  const extent = `${count(rules.length, "rule")} in ${count(files.length, "file")}`;
  return `Makes ${extent} true to the sources: ${added} added, ${removed} removed${kept > 0 ? `, ${kept} put back` : ""}.`;
}

/** The body of the pull request, in Markdown. `prefix` is the workspace's path in the repository. */
export function describePlan(plan: Plan, prefix: string, change: string): string {
  const summary = summarize(plan) + (prefix && ` Paths are relative to ${code(prefix)}.`);
  const opening = plan.verification ? `${summary}\n\n${describeCheck(plan.verification)}` : summary;
  const ending = [
    "---",
    "deplark keeps this pull request up to date until someone else pushes to its branch. " +
      "To keep a dep, put `# keep` on its line in the base branch.",
    markerOf(change),
  ].join("\n\n");

  const changes = plan.files.flatMap((file) => file.rules).flatMap(describeRule);
  const problems = (["error", "warning"] as const)
    .flatMap((level) => plan.diagnostics.filter(({ severity }) => severity === level))
    .map(({ location, severity, message, details }) => {
      const advice = details.slice(0, 3).map((detail) => `\n  - ${code(detail)}`);
      return `- ${place(location)}, ${severity}: ${code(message)}${advice.join("")}`;
    });

  // The changes get their room first, but up to a quarter of it is reserved for the problems.
  const room = BODY_LIMIT - MARGIN - opening.length - ending.length;
  const changed = section("Changes", changes, room - Math.min(sizeOf(problems), room / 4));
  const left = section("Could not be resolved", problems, room - changed.length);
  return `${[opening, changed, left, ending].filter((part) => part !== "").join("\n\n")}\n`;
}

/** The check's output stays in the log, since it may hold what a pull request should not show. */
function describeCheck({ command, isComplete }: Verification): string {
  return isComplete
    ? `These changes pass ${code(command)} on the targets that they affect.`
    : `The check, ${code(command)}, stopped with an error. A dep is removed here only if the check passed without it.`;
}

function sizeOf(items: readonly string[]): number {
  return items.reduce((size, item) => size + item.length + 1, 0);
}

/** A list under a heading, cut between two items if it is larger than `room`. */
function section(heading: string, items: readonly string[], room: number): string {
  if (items.length === 0) return "";
  let size = 0;
  const shown = items.filter((item) => (size += item.length + 1) <= room);
  const omitted = items.length - shown.length;
  const rest = `\n\n… and ${omitted} more. Run \`deplark --check\` on the base branch to see all.`;
  return `### ${heading}\n\n${shown.join("\n")}${omitted > 0 ? rest : ""}`;
}

/**
 * One list item for each added or removed entry. The first item includes the line that names the
 * rule, so that cutting the list never separates that line from its first entry.
 */
function describeRule({
  label,
  location,
  action,
  added,
  removed,
  kept = [],
}: RuleChange): string[] {
  const [first, ...others] = [
    ...added.map((entry) => `Add ${nameOf(entry)}${reasonFor(entry)}`),
    ...removed.map((entry) => {
      const isMoved = added.some((other) => other.label === entry.label);
      return `Remove ${nameOf(entry)}: ${isMoved ? "moved" : "no longer needed"}`;
    }),
    ...kept.map((entry) => `Put back ${nameOf(entry)} with ${code(`# keep: ${entry.reason}`)}`),
  ].map((text) => `  - ${text}`);
  const rule = `- ${code(label)} at ${place(location)}${action === "updated" ? "" : ` (${action})`}`;
  return [first === undefined ? rule : `${rule}\n${first}`, ...others];
}

function nameOf({ label, attribute, conditions }: ChangedEntry): string {
  const holder = attribute === "deps" ? "" : ` in ${code(attribute)}`;
  return `${code(label)}${holder}${conditions.map((key) => ` if ${code(key)}`).join("")}`;
}

function reasonFor({ imports: [first, ...others], learntFrom }: AddedEntry): string {
  if (!first) return "";
  const more = others.length > 0 ? ` (and ${others.length} more)` : "";
  const source = learntFrom === undefined ? "" : `; learnt from ${count(learntFrom, "rule")}`;
  return `: ${place(first.location)} imports ${code(first.specifier)}${more}${source}`;
}

function place({ file, line }: Location): string {
  return code(line === 0 ? file : `${file}:${line}`);
}

/**
 * Text from the repository as a code span, in which GitHub sees no markup, link or mention. A
 * character that could end the span, or hide or reorder its text, is written as an escape.
 */
function code(text: string): string {
  const characters = [...text];
  const clipped =
    characters.length > LONGEST_TEXT ? `${characters.slice(0, LONGEST_TEXT).join("")}…` : text;
  const plain = clipped.replace(/[`\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
  return `\`${plain || " "}\``;
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
