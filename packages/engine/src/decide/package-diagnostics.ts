import { type Diagnostic, type Package, stringsOfAttribute, type Target } from "@deplark/bazel";
import { ALL, LANG } from "../settings/core-directives.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** The diagnostics of a package that are not about the deps of its rules. */
export function packageDiagnostics(workspace: Workspace, pkg: Package): Diagnostic[] {
  return [...evaluationDiagnostics(workspace, pkg), ...noLanguageNote(workspace, pkg)];
}

/** A macro that cannot be followed is reported only if it is given sources that deplark reads. */
function evaluationDiagnostics(workspace: Workspace, pkg: Package): Diagnostic[] {
  if (pkg.diagnostics.length === 0) return [];
  const extensions = workspace.analyzers().flatMap((each) => each.extensions);
  const hasSources = ({ attributes }: Target): boolean =>
    Object.values(attributes)
      .flatMap(stringsOfAttribute)
      .some((text) => extensions.some((each) => text.endsWith(each)));
  return pkg.diagnostics.filter(
    ({ code, location }) =>
      code !== "unfollowed-macro" ||
      pkg.targets.some(
        (target) => target.call.location.line === location.line && hasSources(target),
      ),
  );
}

/** A `gazelle:lang` directive binds deplark too. Without a note, the run would seem to have passed. */
function noLanguageNote(workspace: Workspace, pkg: Package): Diagnostic[] {
  const settings = workspace.settings(pkg.path);
  const only = LANG.get(settings) ?? [];
  if (
    only.length === 0 ||
    only.includes(ALL) ||
    workspace.analyzers().some(({ name }) => only.includes(name))
  ) {
    return [];
  }
  const location = settings.findLast(({ key }) => key === LANG.spec.key)?.origin;
  if (location?.file !== pkg.buildFile) return [];
  const message = "this leaves deplark none of its languages, so it updates no rule here or below";
  const details = ["To give it all of them, add on the next line: # deplark:lang"];
  return [{ severity: "note", code: "no-language", location, message, details }];
}
