import { shortLabel } from "@deplark/bazel";
import { type Change, isChange, type Removal } from "./decide/decision.ts";
import { labelOfCall } from "./edit/change-file.ts";
import { mergeChanges } from "./generate/generate.ts";
import type { FileChange } from "./plan.ts";
import { changeFiles, decideUpdate, type PlanRequest } from "./plan-update.ts";
import type { Workspace } from "./workspace/workspace.ts";

/** An update whose removals can be made or left out one by one. */
export interface PartialUpdate {
  readonly removals: readonly PlannedRemoval[];
  /** The labels of the calls that the whole update changes or creates. */
  readonly labels: readonly string[];
  /**
   * The files with every addition, and with only the `made` removals. Each entry in `kept` gets a
   * `# keep` with its reason, which must be one line.
   */
  files(made: readonly PlannedRemoval[], kept: ReadonlyMap<PlannedRemoval, string>): FileChange[];
}

export interface PlannedRemoval {
  readonly rule: string;
  readonly dep: string;
}

/** Takes the update of the BUILD files at `paths` apart. Later changes on disk do not affect it. */
export function splitUpdate(
  given: Workspace,
  request: PlanRequest,
  paths: ReadonlySet<string>,
): PartialUpdate {
  const { generation, decisions } = decideUpdate(given, request);
  const changes = decisions.filter(isChange).filter(({ call }) => paths.has(call.file.path));
  const labelsOf = ({ rules }: Change): string[] =>
    rules.map(({ rule }) => labelOfCall(rule.target));

  const removals = new Map<PlannedRemoval, Removal>();
  for (const change of changes) {
    const [rule = ""] = labelsOf(change);
    for (const removal of change.removals) {
      removals.set({ rule, dep: shortLabel(removal.entry.label) }, removal);
    }
  }

  const files: PartialUpdate["files"] = (made, kept) => {
    const going = new Set(made.map((each) => removals.get(each)));
    const reasons = new Map([...kept].map(([each, reason]) => [removals.get(each), reason]));
    const partial = changes.map((change) => ({
      ...change,
      removals: change.removals.filter((each) => going.has(each)),
      keeps: new Map(
        change.removals.flatMap((each): [Removal, string][] => {
          const reason = reasons.get(each);
          return reason === undefined ? [] : [[each, reason]];
        }),
      ),
    }));
    const changed = changeFiles(generation.workspace, partial, []);
    return mergeChanges(generation, changed).filter(({ path }) => paths.has(path));
  };

  const described = files([...removals.keys()], new Map())
    .flatMap(({ rules }) => rules)
    .filter(({ action }) => action !== "deleted")
    .map(({ label }) => label);
  const labels = [...new Set([...described, ...changes.flatMap(labelsOf)])].sort();
  return { removals: [...removals.keys()], labels, files };
}
