import { basename, resolve } from "node:path";
import {
  BUILD_FILE_NAMES,
  type Diagnostic,
  diskTree,
  errorAt,
  Layout,
  lazy,
  walk,
} from "@deplark/bazel";
import { wholeFile } from "./diagnose.ts";
import { fileAt, pathFromRoot } from "./source-file.ts";

export interface Found {
  /** From the workspace root, parents first. */
  readonly paths: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Splits a target into its place and what follows the colon. `//a/b` means `//a/b:b`. */
export function splitTarget(target: string): { place: string; selector: string | undefined } {
  const [place = "", selector] = target.split(/:(.*)/s);
  return { place, selector: selector || (place.startsWith("//") ? basename(place) : undefined) };
}

export function isRecursive(place: string): boolean {
  return basename(place) === "...";
}

/** Finds the files that a user names. Both directories are absolute. */
export class Workspace {
  readonly layout = lazy(() => new Layout(diskTree(this.root), () => BUILD_FILE_NAMES));

  constructor(
    readonly root: string,
    private readonly workingDirectory: string,
  ) {}

  /**
   * Finds a named file, the BUILD file of a directory, or for `DIR/...` every BUILD file at and
   * below `DIR`.
   */
  find(place: string): Found {
    const absolute = place.startsWith("//")
      ? resolve(this.root, `./${place.slice(2)}`)
      : resolve(this.workingDirectory, place);
    const path = pathFromRoot(this.root, absolute);
    if (place.startsWith("@")) return notFound(place, "it is in another repository");
    if (!isRecursive(place)) {
      const file = fileAt(absolute);
      if (file === undefined)
        return notFound(path || place, "it is neither a file nor a Bazel package");
      return { paths: [pathFromRoot(this.root, file)], diagnostics: [] };
    }
    const top = path.replace(/\/?\.\.\.$/, "");
    if (this.layout().entry(top)?.kind !== "directory") {
      return notFound(top, "it is no directory of the workspace");
    }
    const { directories, diagnostics } = this.walk(top);
    return {
      paths: directories.flatMap((each) => this.layout().buildFile(each) ?? []),
      diagnostics,
    };
  }

  walk(top: string): ReturnType<typeof walk> {
    return walk(this.layout(), top, { isExcluded: () => false, isFollowed: () => false });
  }
}

function notFound(path: string, reason: string): Found {
  const diagnostic = errorAt(wholeFile(path || "."), "edit", `file not found: ${reason}`);
  return { paths: [], diagnostics: [diagnostic] };
}
