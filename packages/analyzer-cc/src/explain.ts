import { baseName, childPath, isWithin, parentPath, shortLabel, splitLabel } from "@deplark/bazel";
import { type LanguageView, nearest, type Resolution, type Rule } from "@deplark/engine";
import { isCode, withoutEnding } from "./files.ts";
import type { Targets } from "./targets.ts";

/** An include that no library provides. */
interface Sought {
  readonly name: string;
  /** The files that it could have meant. */
  readonly paths: readonly string[];
  readonly isAngled: boolean;
  /** The directory of the file that has the include. */
  readonly directory: string;
  readonly rule: Rule;
}

/** Says why no library provides an include, and whether another repository could. */
export function explain(view: LanguageView, targets: Targets, sought: Sought): Resolution {
  const { name, paths, isAngled, directory, rule } = sought;
  const neighboursOf = (path: string): string[] =>
    [...view.layout.entries(parentPath(path)).keys()].filter(isCode);
  const file = paths.find((path) => view.exists(path));
  if (file === undefined && isAngled) return { kind: "unresolved", isOutside: true };

  // A header that is generated goes into a directory that is there already.
  const places = paths.filter((path) => {
    return name.includes("/") && view.layout.entry(parentPath(path))?.kind === "directory";
  });
  const packages = (file === undefined ? places : [file]).map((path) =>
    view.layout.packageOf(path),
  );
  const unseen = (packages.length > 0 ? [rule.label, ...targets.below(rule)] : []).find((label) => {
    const { repository, package: pkg } = splitLabel(label);
    return repository === "" && packages.includes(pkg) && targets.isOpaque(label);
  });
  if (unseen) {
    const reason = `"${name}" may be among the headers of ${shortLabel(unseen)}, which only Bazel knows`;
    return { kind: "blocked", reason };
  }
  if (file !== undefined) return explainFile(view, file);

  const proto = paths
    .map((path) => path.replace(/(?:\.grpc)?\.pb\.h$/, ".proto"))
    .find((path) => view.layout.isFile(path));
  if (proto !== undefined) {
    const kind = name.endsWith(".grpc.pb.h") ? "cc_grpc_library" : "cc_proto_library";
    return { kind: "unresolved", reason: `no ${kind} generates it from ${proto}` };
  }

  const stemOf = (path: string): string => withoutEnding(baseName(path));
  const neighbours = paths.flatMap(neighboursOf);
  const namesakes = neighbours.filter((each) =>
    each.endsWith(name.slice(withoutEnding(name).length)),
  );
  const guess = nearest(stemOf(name), namesakes.map(stemOf));
  const meant = namesakes.find((each) => stemOf(each) === guess);
  const [top = ""] = name.split("/");
  // A name without a directory points into the workspace only if it looks like a misspelling.
  const isInside = name.includes("/")
    ? neighbours.length > 0 || top === ".." || isWithin(directory, top)
    : meant !== undefined && targets.depsOf(rule.label).every((dep) => !dep.startsWith("@"));
  return {
    kind: "unresolved",
    reason: meant && `did you mean "${childPath(parentPath(name), meant)}"?`,
    missingPath: paths.find((path) => neighboursOf(path).length > 0),
    isOutside: !isInside,
  };
}

function explainFile(view: LanguageView, file: string): Resolution {
  const [owner] = view.ownersOf(file);
  if (!owner) return view.needFile(file);
  return {
    kind: "unresolved",
    reason: `${file} is private to ${shortLabel(owner.label)}, which has it in srcs`,
    advice: "Move the file to the hdrs of a library.",
  };
}
