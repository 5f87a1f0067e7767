import { closure, type LanguageView } from "@deplark/engine";
import { type Catalog, packagesInScope } from "./catalog.ts";
import type { JavaFacts } from "./imports.ts";
import { qualify } from "./names.ts";

/** Follows `extends` and `implements` from file to file. It may find too many ancestors, but not too few. */
export interface Hierarchy {
  /** The top-level class of the workspace that a simple or a full name means in a source. */
  classNamed(name: string, facts: JavaFacts): string | undefined;
  /** A source, and the files of the workspace from which its types inherit. */
  lineageOf(path: string): string[];
  membersOf(path: string): ReadonlySet<string>;
  /** The ancestors of a source that declare a nested type of this name. */
  declarersOf(member: string, path: string): string[];
}

export function createHierarchy(view: LanguageView<JavaFacts>, catalog: Catalog): Hierarchy {
  function classNamed(name: string, facts: JavaFacts): string | undefined {
    if (name.includes(".")) return catalog.findClass(name);
    return packagesInScope(facts)
      .map((pkg) => qualify(pkg, name))
      .find(catalog.isProvided);
  }

  const parentsOf = view.remember((path: string): readonly string[] => {
    const facts = view.facts(path);
    const classes = facts?.supertypes.flatMap((name) => classNamed(name, facts) ?? []) ?? [];
    return classes.flatMap(catalog.filesOf);
  });

  function lineageOf(path: string): string[] {
    return [...closure([path], parentsOf)];
  }

  const membersOf = view.remember((path: string) => new Set(view.facts(path)?.members));

  function declarersOf(member: string, path: string): string[] {
    return lineageOf(path).filter((each) => each !== path && membersOf(each).has(member));
  }

  return { classNamed, lineageOf, membersOf, declarersOf };
}
