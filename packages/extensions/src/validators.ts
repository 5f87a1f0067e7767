import { errorAt, type Label, lazy, memoize, shortLabel } from "@deplark/bazel";
import {
  type Check,
  type Edge,
  type Finding,
  formatLocation,
  type Location,
  type Rule,
  type TargetView,
} from "@deplark/engine";
import { EvaluationError, fail, typeOf, type Value } from "@deplark/interpreter";
import { describeCrash, invoke, Refusal } from "./callback.ts";
import { positionFields } from "./needs.ts";
import { listOf, record } from "./record.ts";
import type { Subject, Validator } from "./registry.ts";
import { SourceFault } from "./source-fault.ts";
import { TargetRecords } from "./target-record.ts";

const REFUSED = "refused";

/** One thing to validate, and what a refusal of it comes to. */
interface Question {
  readonly argument: Value;
  readonly title: string;
  readonly places: readonly Location[];
  readonly consequence: string;
  readonly effect: Omit<Finding, "diagnostic">;
}

type Stage = (rule: Rule, edges: readonly Edge[], targets: TargetRecords) => Question[];

function labelsOf(edges: readonly Edge[], leftOut: Edge["status"]): Label[] {
  return edges.filter(({ status }) => status !== leftOut).map(({ label }) => label);
}

function planned(rule: Rule, edges: readonly Edge[], targets: TargetRecords): Value {
  return targets.withDeps(rule.label, () => labelsOf(edges, "removed"));
}

function depRecord({ label, status, imports }: Edge, source: Value, targets: TargetRecords): Value {
  const sites = (): Value =>
    listOf(imports, ({ specifier, location }) => {
      const fields = { name: specifier, path: location.file, ...positionFields(location) };
      return record("import", fields, { source: () => source });
    });
  const fields = { source, target: targets.of(label), is_new: status === "added" };
  return record("dep", fields, { imports: sites });
}

function deps(status: "added" | "listed"): Stage {
  return (rule, edges, targets) => {
    const source = lazy(() => planned(rule, edges, targets));
    return edges
      .filter((edge) => edge.status === status)
      .map((edge) => {
        const sites = edge.imports.map(({ location }) => location);
        const isNew = status === "added";
        return {
          argument: depRecord(edge, source(), targets),
          title: `${shortLabel(rule.label)} -> ${shortLabel(edge.label)}`,
          places: sites.length > 0 ? sites : [rule.target.call.location],
          consequence: isNew ? "The dep was not added." : "The dep is listed, and stays.",
          effect: { refuses: isNew ? [edge.label] : [] },
        };
      });
  };
}

function aboutRule(rule: Rule): Pick<Question, "title" | "places"> {
  return { title: shortLabel(rule.label), places: [rule.target.call.location] };
}

const change: Stage = (rule, edges, targets) => {
  if (edges.every(({ status }) => status === "listed")) return [];
  const before = targets.withDeps(rule.label, () => labelsOf(edges, "added"));
  const after = planned(rule, edges, targets);
  const having = (status: Edge["status"]): Value => {
    const chosen = edges.filter((edge) => edge.status === status);
    return listOf(chosen, (edge) => depRecord(edge, after, targets));
  };
  const fields = { before, after, added: having("added"), removed: having("removed") };
  return [
    {
      argument: record("change", fields),
      ...aboutRule(rule),
      consequence: "Its deps were left as they are.",
      effect: { refusesAll: true },
    },
  ];
};

const target: Stage = (rule, edges, targets) => {
  const argument = planned(rule, edges, targets);
  return [{ argument, ...aboutRule(rule), consequence: "", effect: {} }];
};

/** What may refuse a change comes first, so that the rest sees the rule as it will be written. */
const STAGES: readonly (readonly [Subject, Stage])[] = [
  ["dep", deps("added")],
  ["change", change],
  ["dep", deps("listed")],
  ["target", target],
];

/** A validator that answers with `return False` would otherwise let everything through. */
function expectNone(result: Value): undefined {
  if (result === null) return;
  fail(`a validator returned ${typeOf(result)}, want None; to refuse, call fail("why")`);
}

/** The validators of the scripts, for one run. */
export function toChecks(validators: readonly Validator[]): Check[] {
  const targetsOf = memoize((workspace: TargetView) => new TargetRecords(workspace));
  const crashes = new Map<Validator, Finding>();

  function ask(validator: Validator, question: Question): Finding[] {
    const known = crashes.get(validator);
    if (known) return [known];
    const error = invoke(validator, question.argument, expectNone);
    if (!(error instanceof EvaluationError)) return [];
    if (error instanceof Refusal) return describeRefusal(error, validator, question);
    if (error instanceof SourceFault) {
      const details = [`Rules that need it for ${validator.role} were left as they are.`];
      return [{ diagnostic: { ...error.diagnostic, details }, refusesAll: true }];
    }
    const crash = { diagnostic: describeCrash(error, validator, question.title), refusesAll: true };
    crashes.set(validator, crash);
    return [crash];
  }

  return STAGES.flatMap(([subject, stage]): Check[] => {
    const chosen = validators.filter((validator) => validator.subject === subject);
    const check: Check = (rule, edges, workspace) =>
      stage(rule, edges, targetsOf(workspace)).flatMap((question) => {
        return chosen.flatMap((validator) => ask(validator, question));
      });
    return chosen.length > 0 ? [check] : [];
  });
}

function describeRefusal(refusal: Refusal, validator: Validator, question: Question): Finding[] {
  const { title, places, consequence, effect } = question;
  const [first, ...rest] = refusal.reason.trimEnd().split("\n");
  const origin = formatLocation(refusal.traceback.at(-1)?.location ?? validator.location);
  const message = `${first || "refused by a validator"} (${title})`;
  const details = [...rest, `Refused at ${origin}. ${consequence}`.trimEnd()];
  return places.map((at) => ({ diagnostic: errorAt(at, REFUSED, message, ...details), ...effect }));
}
