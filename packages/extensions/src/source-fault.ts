import { type Diagnostic, errorAt, type FileTree, startOf } from "@deplark/bazel";
import { EvaluationError } from "@deplark/interpreter";

/** A script asked for a source that cannot be read or parsed. The script is not to blame. */
export class SourceFault extends EvaluationError {
  constructor(readonly diagnostic: Diagnostic) {
    super(`${diagnostic.location.file}: ${diagnostic.message}`);
  }
}

export function leadsOutside(tree: FileTree, path: string): boolean {
  return tree.realPath(path)?.startsWith("../") ?? false;
}

export function outsideFault(path: string): SourceFault {
  const message = "extensions cannot read it, since it is a link that leads outside the workspace";
  return new SourceFault(errorAt(startOf(path), "unreadable", message));
}
