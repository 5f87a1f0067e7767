import { type Label, memoize, type Package, type Target } from "@deplark/bazel";
import type { ImportSite } from "../contract/facts.ts";
import { decidePackage } from "../decide/decide-package.ts";
import type { Decision } from "../decide/decision.ts";
import { verdictOn } from "../decide/removals.ts";
import { slotsOf } from "../decide/slot.ts";
import { compareDeps, type Comparison } from "../resolve/compare-deps.ts";
import { resolveRule } from "../resolve/resolve-rule.ts";
import { dependenciesOf } from "../workspace/dependencies.ts";
import { isCallKept } from "../workspace/keep.ts";
import { isHidden } from "../workspace/visibility.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { callFinder } from "../workspace/written-call.ts";
import { components, shortestPath } from "./traverse.ts";

export interface GraphEdge {
  readonly from: Label;
  readonly to: Label;
  /**
   * An `imported` dep is listed and needed. A `missing` one is needed and not listed. An `unused`
   * one would be removed by an update. A `kept` one is not imported but stays. An `other` edge
   * comes from an attribute that deplark does not edit.
   */
  readonly status: "imported" | "missing" | "unused" | "kept" | "other";
  readonly imports: readonly ImportSite[];
  /** For a `kept` edge, it completes "It stays because …". */
  readonly reason?: string;
}

/** The targets of a workspace and the edges between them. Packages are read as they are asked about. */
export class Graph {
  constructor(private readonly workspace: Workspace) {}

  private readonly decisionsIn = memoize((pkg: Package) =>
    decidePackage(this.workspace, pkg, false),
  );
  private readonly callsIn = memoize((pkg: Package) => callFinder(this.workspace, pkg));

  /** Edges that rest on an import come first. */
  readonly edgesFrom = memoize((from: Label): readonly GraphEdge[] => {
    const target = this.workspace.target(from);
    if (!target) return [];
    const edges = this.depsOf(target);
    const others = dependenciesOf(this.workspace, target)
      .filter((to) => !edges.some((edge) => edge.to === to))
      .map((to): GraphEdge => ({ from, to, status: "other", imports: [] }));
    return [...edges, ...others].sort((a, b) => Number(!a.imports[0]) - Number(!b.imports[0]));
  });

  private readonly successorsOf = (label: Label): Label[] =>
    this.edgesFrom(label).map(({ to }) => to);

  /** Finds a shortest chain of edges from one set of targets to another. */
  chain(starts: readonly Label[], goals: readonly Label[]): GraphEdge[] | undefined {
    const paths = starts.flatMap((start) => {
      const path = shortestPath(start, (label) => goals.includes(label), this.successorsOf);
      return path ? [path] : [];
    });
    const [path] = paths.sort((a, b) => a.length - b.length);
    return path?.flatMap((from, index) =>
      this.edgesFrom(from).filter(({ to }) => to === path[index + 1]),
    );
  }

  /** Tells which edges of the given targets lie on a cycle. */
  cycleTest(labels: readonly Label[]): (edge: GraphEdge) => boolean {
    const component = components(labels, this.successorsOf);
    return ({ from, to }) => component.get(from) === component.get(to);
  }

  breaksVisibility({ from, to }: GraphEdge): boolean {
    const [importer, target] = [from, to].map((label) => this.workspace.target(label));
    return !!importer && !!target && isHidden(this.workspace, target, importer.package, importer);
  }

  private depsOf(target: Target): GraphEdge[] {
    const { workspace } = this;
    const rule = workspace.ruleOf(target);
    const pkg = workspace.package(target.package);
    if (!rule || !pkg || rule.kind.deps.length === 0) return [];
    const decision = this.decisionsIn(pkg).find(({ rules }) =>
      rules.some((each) => each.rule === rule),
    );
    const compared =
      decision?.rules.find((each) => each.rule === rule) ??
      compareDeps(workspace, resolveRule(workspace, rule));
    const { deps, used, missing } = compared;

    const labels = new Set([...missing.keys(), ...deps.map(({ label }) => label)]);
    return [...labels].map((to): GraphEdge => {
      const uses = missing.get(to) ?? used.get(to) ?? [];
      const edge = { from: target.label, to, imports: [...new Set(uses.map(({ site }) => site))] };
      if (uses.length > 0) return { ...edge, status: missing.has(to) ? "missing" : "imported" };
      const isRemoved = decision?.removals.some(({ slot, entry }) => {
        return entry.label === to && slot.receivers.includes(compared);
      });
      if (isRemoved) return { ...edge, status: "unused" };
      return { ...edge, status: "kept", reason: this.reasonToStay(pkg, decision, compared, to) };
    });
  }

  private reasonToStay(
    pkg: Package,
    decision: Decision | undefined,
    compared: Comparison,
    dep: Label,
  ): string {
    if (!decision) return "the settings tell deplark to leave this rule alone";
    const call = decision.call ?? this.callsIn(pkg)(compared.rule.target.call.open);
    if (isCallKept(call.file, call.node)) return "a # keep comment protects the rule";
    for (const slot of slotsOf(this.workspace, call, decision.rules)) {
      const entry =
        slot.receivers.includes(compared) && slot.entries.find(({ label }) => label === dep);
      if (!entry) continue;
      const verdict = verdictOn(this.workspace, call, slot, entry);
      if (verdict.kind !== "removed") return verdict.reason;
      return verdict.along
        ? "the package that it belongs with stays"
        : "the rule lacks a dep that cannot be added";
    }
    return "it comes from a variable, a macro or another attribute, which deplark never edits";
  }
}
