import { childPath, errorAt, isWithin, parentPath, pathFrom, resolvePath } from "@deplark/bazel";
import { Directive, Invalid, type LanguageView } from "@deplark/engine";
import { WHOLE_NAME } from "./imports.ts";
import { type Name, nameOfPath, toName } from "./names.ts";
import { type LoadPath, type Parsed, parseDune, parseProject } from "./project-files.ts";

export const LOAD_PATH = new Directive<LoadPath>({
  key: "coq_load_path",
  parameters: ["-R|-Q", "DIRECTORY", "[NAME]"],
  summary: "The logical name of a directory of Coq files, as coqc takes it.",
  repeats: true,
  parse([flag, physical = "", logical = ""], from) {
    const directory = resolvePath(from, physical);
    if (directory === undefined) return new Invalid(`${physical} lies outside the workspace`);
    const name = logical === '""' ? "" : logical;
    if (name !== "" && !WHOLE_NAME.test(name)) return new Invalid(`${name} is not a logical name`);
    return { directory, prefix: toName(name), isImplicit: flag === "-R" };
  },
});

/** The one that wins comes first. Nothing stands for a file whose fault has been reported. */
export type LoadPaths = readonly LoadPath[] | undefined;

/** The load paths in force in each directory. */
export function loadPathsOf(view: LanguageView): (directory: string) => LoadPaths {
  /** Those of the nearest file that has one of these names, and some load path. */
  function nearest(
    names: readonly string[],
    parse: (directory: string, text: string) => Parsed,
  ): (directory: string) => LoadPaths {
    const find = view.remember((directory: string): LoadPaths => {
      const paths = names.map((name) => childPath(directory, name));
      const file = paths.find((path) => view.layout.isFile(path));
      const text = file === undefined ? "" : view.readText(file);
      if (text === undefined) return undefined;
      const parsed = parse(directory, text);
      if (!parsed.ok) {
        const advice = "Fix the file and run again. Until then, the rules below it lose no dep.";
        const location = { file: file ?? directory, ...parsed.position };
        view.report(errorAt(location, "syntax", parsed.message, advice));
        return undefined;
      }
      const isFinal = parsed.loadPaths.length > 0 || directory === "";
      return isFinal ? parsed.loadPaths.toReversed() : find(parentPath(directory));
    });
    return find;
  }

  const ofProject = nearest(["_RocqProject", "_CoqProject"], parseProject);
  const ofTheory = nearest(["dune"], parseDune);
  return view.remember((directory) => {
    const [project, theory] = [ofProject(directory), ofTheory(directory)];
    return project && theory && [...LOAD_PATH.all(view.settings(directory)), ...project, ...theory];
  });
}

/** The logical name that a load path gives a file, if it reaches the file. */
export function nameUnder({ directory, prefix }: LoadPath, path: string): Name | undefined {
  if (!isWithin(path, directory)) return undefined;
  return [...prefix, ...nameOfPath(pathFrom(directory, path))];
}
