import { ancestorsOf, childPath, type Label, shortLabel } from "@deplark/bazel";
import {
  clearWinner,
  type LanguageView,
  outsideDeps,
  PACKAGE_LABEL,
  parseJson,
  readSourceText,
} from "@deplark/engine";
import { findNodeAtLocation } from "jsonc-parser";
import { SECTIONS } from "./importers.ts";
import { LANGUAGE } from "./npm.ts";

/** The form of rules_js, which is deplark's default. */
const LINKED = /^\/\/[^:]*:node_modules\/$/;

/** The `package_label` setting, as its words, if deps name npm packages in another form. */
export function inferLabel(view: LanguageView): string[][] {
  const declaredIn = view.remember((directory: string) => declaredPackages(view, directory));

  /** What stands before the name of a package that the directory declares. */
  function prefixOf(dep: Label, directory: string): string | undefined {
    const text = shortLabel(dep);
    const segments = text.split(/[/:]/);
    const name = [segments.slice(-2).join("/"), segments.at(-1) ?? ""].find((each) => {
      return (
        text.endsWith(each) &&
        [...ancestorsOf(directory)].some((above) => declaredIn(above).has(each))
      );
    });
    return name && text.slice(0, -name.length);
  }

  const votes = outsideDeps(view)
    .flatMap(({ label, directory }) => prefixOf(label, directory) ?? [])
    .map((prefix) => (LINKED.test(prefix) ? "" : prefix));
  const prefix = clearWinner(votes);
  return prefix ? [[PACKAGE_LABEL.spec.key, LANGUAGE, `${prefix}{package}`]] : [];
}

/** The packages that the `package.json` of a directory gets from outside the repository. */
function declaredPackages({ layout }: LanguageView, directory: string): ReadonlySet<string> {
  const path = childPath(directory, "package.json");
  const text = layout.isFile(path) && readSourceText(layout.tree, path);
  const json = text && text.ok && parseJson(path, text.value);
  const manifest = json && json.ok && json.value;
  const entries = [...SECTIONS, "peerDependencies"].flatMap((section) => {
    return (manifest && findNodeAtLocation(manifest, [section])?.children) || [];
  });
  return new Set(
    entries.flatMap(({ children: [name, version] = [] }) =>
      /^(workspace|link|file):/.test(String(version?.value)) ? [] : [String(name?.value)],
    ),
  );
}
