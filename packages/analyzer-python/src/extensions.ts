import { childPath, type Label, pathOfLabel, type Target } from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule } from "@deplark/engine";

// Extension modules are written in another language, and compiled to shared libraries.

/** `pybind_extension`, `nanobind_extension`, `py_extension`, `pyo3_extension` and their like. */
const EXTENSION_KIND = /(?:^|_)(?:py\w*|nanobind)_extension$/;
const SHARED_LIBRARY = /(?:\.(?:abi3|cpython-[\w-]+))?\.(?:so|pyd)$/;

/** The paths of the modules that a target compiles, without their endings. */
export function compiledBy(view: LanguageView, target: Target): string[] {
  const { kind, name, attributes, package: pkg } = target;
  if (kind === "pyx_library") {
    const paths = labelsIn(view.layout, target, ["srcs"]).flatMap(
      (each) => pathOfLabel(each) ?? [],
    );
    return paths.flatMap((path) => /^(.*)\.pyx?$/.exec(path)?.[1] ?? []);
  }
  if (!EXTENSION_KIND.test(kind)) return [];
  const module = typeof attributes.module_name === "string" ? attributes.module_name : name;
  return [childPath(pkg, module.replace(SHARED_LIBRARY, ""))];
}

/** The paths of the modules in the `data` of a rule, which is how a library offers an extension. */
export function carriedBy(view: LanguageView, { target }: Rule): string[] {
  const modulesOf = (label: Label): string[] => {
    const path = pathOfLabel(label) ?? "";
    const made = view.target(label);
    if (SHARED_LIBRARY.test(path)) return [path.replace(SHARED_LIBRARY, "")];
    return made ? compiledBy(view, made) : [];
  };
  return labelsIn(view.layout, target, ["data"]).flatMap(modulesOf);
}
