import { builtinModules } from "node:module";
import {
  ancestorsOf,
  baseName,
  type Label,
  makeLabel,
  resolvePath,
  splitLabel,
} from "@deplark/bazel";
import {
  type LanguageView,
  type Need,
  PACKAGE_LABEL,
  type Rule,
  type Verdict,
} from "@deplark/engine";
import { type Importer, importerFinder } from "./importers.ts";
import type { JsonReader } from "./json-files.ts";

export const LANGUAGE = "typescript";

const DEFAULT_TEMPLATE = "//{importer}:node_modules/{package}";

/** Newer built-ins exist only with `node:`, so this set is the same in every version of Node. */
const BUILT_INS = new Set(builtinModules);

/** Types that are used as globals, whether or not the package of that name is imported. */
const GLOBAL_TYPES = /^@types\/(?:node|jest|mocha|jasmine|qunit|jquery|chai|react|bun|chrome)$/;

/** Names such as `bun-types` and `@webgpu/types`, of packages that may hold nothing but globals. */
const TYPES_ONLY = /(?:^|[/-])(?:types|typings|globals)(?:-|$)/;

/** Widely used packages of such a name that declare no globals. */
const ORDINARY =
  /^(?:prop-types|mime-types|ast-types|globals|@jest\/globals|@(?:babel|jest|swc|typescript-eslint)\/types)$/;

const MAY_BE_GLOBAL: Verdict = { kind: "stays", reason: "it may declare globals" };

export function isBuiltIn(specifier: string): boolean {
  return specifier.startsWith("node:") || BUILT_INS.has(specifier);
}

export function packageNameOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

export function twinOf(name: string): string {
  return `@types/${name.replace(/^@(.*?)\//, "$1__")}`;
}

/** A label that puts a package into the `node_modules` of a directory. */
interface Link {
  readonly label: Label;
  readonly directory: string;
  readonly name: string;
}

export function parseLink(label: Label): Link | undefined {
  const [, directory, name] = /^\/\/(.*):node_modules\/(.+)$/.exec(label) ?? [];
  return directory === undefined || name === undefined ? undefined : { label, directory, name };
}

/** The packages of `node_modules`, as labels. */
export class Npm {
  private readonly importersOf: (directory: string) => readonly Importer[];

  constructor(
    private readonly view: LanguageView,
    readJson: JsonReader,
  ) {
    this.importersOf = importerFinder(view, readJson);
  }

  /** The file that should say which packages a directory sees, if it is broken. */
  brokenSource(directory: string): string | undefined {
    return this.importersOf(directory).find(({ packages }) => !packages)?.source;
  }

  namesIn(directory: string): string[] {
    return this.importersOf(directory).flatMap(({ packages }) => [...(packages?.keys() ?? [])]);
  }

  /** The needs of an import of a package: itself and its types, as far as they are declared. */
  needsOf(directory: string, name: string): Need[] {
    return [name, twinOf(name)].map(this.needsIn(directory)).filter((need) => need !== undefined);
  }

  needOf(directory: string, name: string): Need | undefined {
    return this.needsIn(directory)(name);
  }

  private readonly needsIn = this.view.remember((directory: string) => {
    return this.needsAmong(this.importersOf(directory))(this.templateOf(directory));
  });

  /** Most directories see the very same importers, and so share their answers. */
  private readonly needsAmong = this.view.remember((importers: readonly Importer[]) =>
    this.view.remember((template: string) =>
      this.view.remember((name: string) => this.findNeed(importers, template, name)),
    ),
  );

  private findNeed(
    importers: readonly Importer[],
    template: string,
    name: string,
  ): Need | undefined {
    const holders = importers.filter(({ packages }) => packages?.has(name));
    const [nearest] = holders;
    const label = nearest && this.fill(template, nearest, name);
    if (!label) return undefined;
    // Node looks upwards, so the same version further up does as well.
    const equals = holders.filter((other) => identityOf(other, name) === identityOf(nearest, name));
    const groups = name.startsWith("@") ? ["", `/${name.split("/")[0] ?? ""}`] : [""];
    const alternatives = equals.flatMap((importer) => [
      this.fill(template, importer, name) ?? label,
      ...[...groups, `/${name}`, `/${name}/dir`].map((suffix) =>
        makeLabel(importer.directory, `node_modules${suffix}`),
      ),
    ]);
    // A workspace of rules_nodejs that has no template set must not get a second label beside its own.
    const classic = makeLabel(name, baseName(name), "@npm");
    return { providers: [label], alternatives: [...alternatives, classic] };
  }

  /** A package that a BUILD file above links by hand, as `npm_link_package` does. */
  linkedByHand(directory: string, name: string): Need | undefined {
    const labels = [...ancestorsOf(directory)].map((each) =>
      makeLabel(each, `node_modules/${name}`),
    );
    const label = labels.find((each) => this.view.target(each));
    return label && { providers: [label] };
  }

  /** The directory of a workspace package. */
  linkOf(directory: string, name: string): string | undefined {
    const importer = this.importersOf(directory).find(({ packages }) => packages?.has(name));
    return importer && linkIn(importer, name);
  }

  /** Rules on a label if it is that of a declared package. `effectOf` judges a workspace package. */
  mayRemove(
    dep: Label,
    rule: Rule,
    effectOf: (link: string) => string | undefined,
  ): Verdict | undefined {
    const directory = rule.target.package;
    const template = this.templateOf(directory);
    const { repository, package: pkg } = splitLabel(dep);
    const seen = [
      ...this.importersOf(directory),
      ...(repository === "" ? this.importersOf(pkg) : []),
    ];
    for (const importer of seen) {
      const name = [...namesWithin(dep)].find((each) => {
        return importer.packages?.has(each) && this.fill(template, importer, each) === dep;
      });
      if (name === undefined) continue;
      const link = linkIn(importer, name);
      const reason = link === undefined ? undefined : effectOf(link);
      if (reason !== undefined) return { kind: "stays", reason };
      if (!name.startsWith("@types/")) {
        const isTypes = link === undefined && TYPES_ONLY.test(name) && !ORDINARY.test(name);
        return isTypes ? MAY_BE_GLOBAL : { kind: "removable" };
      }
      const twin = name.slice("@types/".length).replace(/^(.*?)__/, "@$1/");
      const along = GLOBAL_TYPES.test(name)
        ? undefined
        : this.needOf(directory, twin)?.providers[0];
      return along ? { kind: "removable", along } : MAY_BE_GLOBAL;
    }
    return this.mayRemoveUndeclared(dep);
  }

  /** The label of a package that was uninstalled. It may yet be linked in a way that is not seen. */
  private mayRemoveUndeclared(dep: Label): Verdict | undefined {
    const link = parseLink(dep);
    if (!link || !/^(?:@[^/]+\/)?[^/@.][^/]*$/.test(link.name)) return undefined;
    const { directory, name } = link;
    const [importer] = this.importersOf(directory);
    if (!importer?.packages || importer.directory !== directory) return undefined;
    if (importer.packages.has(name) || this.view.target(dep)) return undefined;
    const reason = `deplark does not know it: ${importer.source} has no ${name} there, so it may be gone`;
    return { kind: "stays", reason, isPrecaution: true };
  }

  private templateOf(directory: string): string {
    return PACKAGE_LABEL.of(LANGUAGE, this.view.settings(directory))[0] ?? DEFAULT_TEMPLATE;
  }

  private fill(template: string, { directory }: Importer, name: string): Label | undefined {
    const text = template.replace(/\{(importer|package)\}/g, (_, key) => {
      return key === "package" ? name : directory;
    });
    return this.view.layout.parseLabel(text, "");
  }
}

/** Every run of one or two segments of a label, any of which a template may have been given. */
function* namesWithin(label: Label): Generator<string> {
  const segments = label.split(/[/:]+/);
  for (const [index, segment] of segments.entries()) {
    yield segment;
    if (segment.startsWith("@")) yield `${segment}/${segments[index + 1] ?? ""}`;
  }
}

function linkIn({ directory, packages }: Importer, name: string): string | undefined {
  const version = packages?.get(name);
  return version?.startsWith("link:") ? resolvePath(directory, version.slice(5)) : undefined;
}

function identityOf(importer: Importer, name: string): string {
  return linkIn(importer, name) ?? importer.packages?.get(name) ?? importer.source;
}
