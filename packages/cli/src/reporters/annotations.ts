import { join, relative, sep } from "node:path";
import type { Plan, RuleChange } from "@deplark/engine";
import type { Location } from "@deplark/starlark";
import { count, printable } from "../terminal.ts";

const LEVELS = { error: "error", warning: "warning", note: "notice" } as const;

/** The plan as workflow commands, which GitHub Actions shows beside the lines of a pull request. */
export function formatAnnotations(plan: Plan, written: boolean, root: string): string {
  // GitHub wants paths from the top of the checkout, which may lie above the workspace.
  const checkout = process.env.GITHUB_WORKSPACE || root;

  function annotation(
    level: string,
    at: Location,
    title: string,
    lines: readonly string[],
  ): string {
    const file = relative(checkout, join(root, at.file)).replaceAll(sep, "/");
    const place = at.line === 0 ? {} : { file, line: at.line, col: at.column };
    const properties = Object.entries({ ...place, title }).map(([name, value]) => {
      return `${name}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`;
    });
    const message = lines.map(printable).join("\n").replace(/[%\n]/g, encodeURIComponent);
    return `::${level} ${properties.join(",")}::${message}\n`;
  }

  const changes = plan.files
    .flatMap(({ rules }) => rules)
    .map((rule) => {
      const title = `${written ? "Updated" : "Stale"} deps in ${rule.label}`;
      return annotation(written ? "notice" : "error", rule.location, title, linesOf(rule));
    });
  const problems = plan.diagnostics.map(({ severity, location, code, message, details }) =>
    annotation(LEVELS[severity], location, `deplark: ${code}`, [message, ...details]),
  );
  // GitHub shows only the first ten errors of a step. Running deplark fixes every stale rule at
  // once, while each problem needs a person, so the problems go first.
  return [...problems, ...changes].join("");
}

function linesOf({ added, removed }: RuleChange): string[] {
  return [
    ...added.map(({ label, imports: [site], learntFrom }) => {
      const cause = site ? `, for ${site.location.file}:${site.location.line}` : "";
      const source = learntFrom === undefined ? "" : `; learnt from ${count(learntFrom, "rule")}`;
      return `Add ${label}${cause}${source}`;
    }),
    ...removed.map(({ label }) => `Remove ${label}`),
  ];
}
