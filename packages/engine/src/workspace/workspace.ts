import { lazy } from "@deplark/bazel";
import { Language } from "./language.ts";
import { Rules } from "./rules.ts";

/** One look at a workspace, with its languages. A file that changes later is not read again. */
export class Workspace extends Rules {
  private readonly started = lazy((): readonly Language[] =>
    this.analyzers().map((analyzer) => new Language(this, analyzer, (name) => this.language(name))),
  );

  get languages(): readonly Language[] {
    return this.started();
  }

  language(name: string): Language {
    const language = this.languages.find(({ analyzer }) => analyzer.name === name);
    if (!language) throw new Error(`no analyzer is named ${name}`);
    return language;
  }
}

/** Wraps a function so that it runs once for each workspace. */
export function perWorkspace<Value>(
  compute: (workspace: Workspace) => Value,
): (workspace: Workspace) => Value {
  const known = new WeakMap<Workspace, () => Value>();
  return (workspace) => {
    let get = known.get(workspace);
    if (!get) known.set(workspace, (get = lazy(() => compute(workspace))));
    return get();
  };
}
