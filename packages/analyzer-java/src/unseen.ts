// Resolves the classes that no source, schema or lock file is known to have.
import type { Label } from "@deplark/bazel";
import { didYouMean, type LanguageView, type Resolution, type Rule } from "@deplark/engine";
import type { Catalog } from "./catalog.ts";
import { isAndroid, isProtoLibrary } from "./kinds.ts";
import { parentName, simpleName, wildcardOf } from "./names.ts";
import { metBy, NOTHING } from "./needs.ts";
import { generatesFileOf, isInDirectoryOf, isOpaque, resembles } from "./opaque.ts";
import { isInTestRunner } from "./platform.ts";

/** The classes that Android's build writes into the package of a rule. */
const ANDROID_OUTPUTS = ["R", "BR", "BuildConfig", "Manifest"];

const hasUnseenSources = (view: LanguageView, { label }: Rule): boolean =>
  view.rule(label) !== undefined && isOpaque(view, label);

/** Resolves a class that deplark cannot see, if the rule or one of its deps probably has it. */
export function needUnseen(
  view: LanguageView,
  name: string,
  rule: Rule,
  opaqueDeps: readonly Label[],
): Resolution | undefined {
  const pkg = parentName(name);
  const packageOwners = view.providersOf(wildcardOf(pkg));
  const generates = (label: Label): boolean => {
    const library = view.rule(label);
    if (library && generatesFileOf(library, name)) return true;
    return isInDirectoryOf(label, pkg) || packageOwners.some((owner) => owner.label === label);
  };
  if (hasUnseenSources(view, rule) && generates(rule.label)) return NOTHING;
  const likely = opaqueDeps.filter((label) => {
    if (generates(label)) return true;
    // Generated messages need the Protobuf runtime, so their library has it.
    const dep = view.rule(label);
    if (dep && isProtoLibrary(dep)) return pkg === "com.google.protobuf";
    return resembles(label, pkg) && (label.startsWith("@") || packageOwners.length === 0);
  });
  if (likely.length > 0) return metBy(likely);
  const isAndroidOutput = isAndroid(rule) && ANDROID_OUTPUTS.includes(simpleName(name));
  return isAndroidOutput || isInTestRunner(name, rule) ? NOTHING : undefined;
}

/** Says why a class cannot be resolved, and whether a dep of the rule could have it all the same. */
export function explain(
  view: LanguageView,
  catalog: Catalog,
  name: string,
  rule: Rule,
  opaqueDeps: readonly Label[],
): Resolution {
  const pkg = parentName(name);
  const owners = view.providersOf(wildcardOf(pkg));
  if (hasUnseenSources(view, rule) && owners.length > 0) {
    return { kind: "blocked", reason: `its generated sources may hold ${name}` };
  }
  if (owners.length === 0) {
    const reason = `no rule and no known Maven artifact has the package ${pkg || name}`;
    // With `missingPath`, sources that only Bazel knows may be what has the class.
    return {
      kind: "unresolved",
      isOutside: true,
      reason,
      missingPath: name.replaceAll(".", "/"),
    };
  }
  const classes = owners.flatMap((owner) => [...catalog.classesOf(owner).keys()]);
  const near = classes.filter((each) => parentName(each) === pkg).map(simpleName);
  const hint = didYouMean(simpleName(name), near);
  // A Protobuf library has classes only for schemas, and Bazel may let those of its imports through.
  const hasSchemas = owners.some(isProtoLibrary);
  const mayBeGenerated = opaqueDeps.some((label) => {
    const dep = view.rule(label);
    return dep && isProtoLibrary(dep) ? hasSchemas : !label.startsWith("@");
  });
  const reason = `the package ${pkg} has no such class${hint}`;
  return { kind: "unresolved", reason, isOutside: mayBeGenerated };
}
