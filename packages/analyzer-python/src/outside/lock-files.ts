import { parentPath, resolvePath } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";

/** A name that a version, extras, a marker or an address may follow. A bare address is no name. */
const REQUIREMENT = /^([A-Za-z0-9][\w.-]*)(?:[\s=<>!~;@[(\\]|$)/;
const EGG = /^[^#]*#egg=([\w.-]+)/;
const INCLUDE = /^(?:-r|--requirement)[\s=]*(\S+)/;

/** The names of the packages in a requirements file, a `uv.lock` or a `pylock.toml`, as written. */
export function packagesIn(view: LanguageView, start: string): string[] {
  const paths = new Set([start]);
  const names: string[] = [];
  for (const path of paths) {
    const text = view.layout.isFile(path) ? (view.readText(path) ?? "") : "";
    const tables = text.split(/^\[\[packages?\]\]/m).slice(1);
    if (tables.length > 0) return tables.flatMap(packageOfTable);
    for (const line of text.split(/[\r\n]/).map((each) => each.trim())) {
      const name = (REQUIREMENT.exec(line) ?? EGG.exec(line))?.[1];
      const included = INCLUDE.exec(line)?.[1];
      if (name !== undefined) names.push(name);
      if (included !== undefined) paths.add(resolvePath(parentPath(path), included) ?? path);
    }
  }
  return names;
}

/** uv also locks the workspace's own projects, which no hub holds. */
function packageOfTable(table: string): string[] {
  const name = /^name *= *["']([\w.-]+)["']/m.exec(table)?.[1];
  return name === undefined || /^source *= *\{ *(?:editable|virtual)\b/m.test(table) ? [] : [name];
}
