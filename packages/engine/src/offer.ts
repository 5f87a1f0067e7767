import type { Label } from "@deplark/bazel";
import type { Need } from "./analyzer.ts";
import type { Workspace } from "./workspace.ts";

/** What a dep on one label gives. Every need of a rule is held against each of its deps. */
export class Offer {
  private labels: readonly Label[] | undefined;
  /** For each of the labels, once a need of a file has got that far. */
  private readonly files: (ReadonlySet<string> | undefined)[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly label: Label,
  ) {}

  meets({ providers, alternatives, file }: Need): boolean {
    this.labels ??= [...this.workspace.broughtBy(this.label)];
    return this.labels.some((label, index) => {
      if (providers.includes(label) || alternatives?.includes(label)) return true;
      return file !== undefined && (this.files[index] ??= this.filesOf(label)).has(file);
    });
  }

  private filesOf(label: Label): ReadonlySet<string> {
    const target = this.workspace.target(label);
    return target ? this.workspace.filesHeldBy(target) : new Set();
  }
}
