import { applyPlan, type FileChange, type Plan } from "@deplark/engine";

/** Takes the BUILD files from one version of an update to another. */
export class Disk {
  readonly faults: Plan["diagnostics"][number][] = [];
  /** The change that each file has on disk. */
  private readonly written = new Map<string, FileChange>();
  private readonly failed = new Set<string>();

  constructor(private readonly root: string) {}

  write(files: readonly FileChange[]): void {
    const wanted = new Map(files.map((file) => [file.path, file]));
    for (const path of new Set([...wanted.keys(), ...this.written.keys()])) {
      const [old, file] = [this.written.get(path), wanted.get(path)];
      const [before, after] = [
        old?.after ?? file?.before ?? null,
        file?.after ?? old?.before ?? "",
      ];
      if (this.failed.has(path)) continue;
      const [fault] =
        before === after
          ? []
          : applyPlan(this.root, { files: [{ path, before, after }] }).diagnostics;
      if (fault) {
        const removed = old?.rules.flatMap((rule) => rule.removed.map(({ label }) => label)) ?? [];
        const advice = `It may lack deps whose removal is not confirmed: ${removed.join(", ")}`;
        this.faults.push(removed.length > 0 ? { ...fault, details: [advice] } : fault);
        this.failed.add(path);
      } else if (file) this.written.set(path, file);
      else this.written.delete(path);
    }
  }

  files(): FileChange[] {
    return [...this.written.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  }
}
