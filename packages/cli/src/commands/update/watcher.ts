import { type FSWatcher, readdirSync, watch } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { attempt, baseName, childPath, isWithin, parentPath, walk } from "@deplark/bazel";
import type { FileChange, Workspace } from "@deplark/engine";
import { UsageError } from "../../exit.ts";

/** A save or a checkout is a burst of events, and a file may be half written in the midst of it. */
const QUIET_MS = 75;

interface Watched {
  readonly watcher: FSWatcher;
  readonly names: Set<string>;
}

/** Watches the directories that a walk reaches. That takes one watch each, and none for a file. */
export class Watcher {
  private readonly watched = new Map<string, Watched>();
  /** The last text of each BUILD file. */
  private readonly texts = new Map<string, string>();
  private readonly pending = new Set<string>();
  private wake: (() => void) | undefined;

  constructor(private readonly root: string) {}

  /** Waits for some paths to be touched, and then for things to settle. */
  async touched(): Promise<string[]> {
    if (this.pending.size === 0) await new Promise<void>((wake) => (this.wake = wake));
    const paths = new Set<string>();
    while (this.pending.size > 0) {
      for (const path of this.pending) paths.add(path);
      this.pending.clear();
      await setTimeout(QUIET_MS);
    }
    return [...paths];
  }

  /** Picks the touched paths that have changed. Temporary files and deplark's own writes are left out. */
  changesAt(workspace: Workspace, paths: readonly string[]): string[] {
    const { layout } = workspace;
    const changes = paths.filter((path) => {
      const before = this.texts.get(path);
      const now = before === undefined ? undefined : workspace.buildText(path);
      const existed = this.watched.get(parentPath(path))?.names.has(baseName(path));
      return now?.ok ? now.value !== before : existed || layout.entry(path);
    });
    for (const path of changes) {
      const names = this.watched.get(parentPath(path))?.names;
      if (layout.entry(path)) names?.add(baseName(path));
      else names?.delete(baseName(path));
      this.texts.delete(path);
      if (layout.buildFile(parentPath(path)) === path) this.noteText(workspace, path);
      if (this.watched.has(path) || layout.entry(path)?.kind === "directory") {
        this.follow(workspace, path);
      }
    }
    return changes;
  }

  /** Watches a directory and those below it, as they are now. */
  follow(workspace: Workspace, start: string): void {
    // A directory of the same name may be another one. Its old watch stays until the new is set.
    const old = [...this.watched].filter(([directory]) => isWithin(directory, start));
    for (const [directory] of old) this.watched.delete(directory);
    const { layout } = workspace;
    const found = workspace.isReached(start) ? walk(layout, start, workspace).directories : [];
    for (const directory of found) {
      this.add(directory, new Set(layout.entries(directory).keys()));
      const buildFile = layout.buildFile(directory);
      if (buildFile !== undefined) this.noteText(workspace, buildFile);
    }
    for (const [, { watcher }] of old) watcher.close();
  }

  noteWritten(files: readonly FileChange[]): void {
    for (const { path, after } of files) {
      this.texts.set(path, after);
      this.watched.get(parentPath(path))?.names.add(baseName(path));
    }
  }

  close(): void {
    for (const { watcher } of this.watched.values()) watcher.close();
  }

  private noteText(workspace: Workspace, path: string): void {
    const text = workspace.buildText(path);
    if (text.ok) this.texts.set(path, text.value);
  }

  private add(directory: string, names: Set<string>): void {
    const absolute = join(this.root, directory);
    const opened = attempt(() =>
      watch(absolute, (event, name) => {
        const path = name ? childPath(directory, name) : directory;
        // A change inside a subdirectory is reported by that subdirectory's own watch.
        if (!name || event === "rename" || !this.watched.has(path)) this.touch(path);
      }).on("error", () => this.touch(directory)),
    );
    if (opened.ok) this.watched.set(directory, { watcher: opened.value, names });
    // If the directory has been deleted since, its parent's watch reports that.
    const listing = attempt(() => readdirSync(absolute));
    if (!listing.ok) return;
    if (!opened.ok) {
      throw new UsageError(
        `cannot watch ${directory || "."}: ${opened.reason}; exclude some directories, ` +
          "or raise the system's limit on watches (on Linux, fs.inotify.max_user_watches)",
      );
    }
    // These entries appeared between the walk and the start of the watch.
    for (const name of listing.value) if (!names.has(name)) this.touch(childPath(directory, name));
  }

  private touch(path: string): void {
    this.pending.add(path);
    this.wake?.();
  }
}
