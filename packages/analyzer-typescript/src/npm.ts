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
import { hoistedLinks } from "./installs.ts";
import type { JsonReader } from "./json-files.ts";
import { formFinder, LINKED_FORM } from "./label-forms.ts";
import { GLOBAL_TYPES, parseLink, twinOf } from "./package-names.ts";

export const LANGUAGE = "typescript";

/** Names such as `bun-types` and `@webgpu/types`, of packages that may hold nothing but globals. */
const TYPES_ONLY = /(?:^|[/-])(?:types|typings|globals)(?:-|$)/;

/** Widely used packages whose names match `TYPES_ONLY`, but which declare no globals. */
const ORDINARY =
  /^(?:prop-types|mime-types|ast-types|globals|@jest\/globals|@(?:babel|jest|swc|typescript-eslint)\/types)$/;

/** The form of rules_nodejs, in which a label stands for one npm package and nothing else. */
const INSTALLED_FORM = /^@[^/]+\/\/\{package\}$/;

const MAY_BE_GLOBAL: Verdict = { kind: "stays", reason: "it may declare globals" };

/** The packages of `node_modules`, as labels. */
export class Npm {
  readonly importersOf: (directory: string) => readonly Importer[];
  private readonly formsOf: (importer: Importer) => readonly string[];
  private readonly hoisted = this.view.rememberOnce(() => hoistedLinks(this.view.layout));

  constructor(
    private readonly view: LanguageView,
    readJson: JsonReader,
  ) {
    this.importersOf = importerFinder(view, readJson);
    this.formsOf = formFinder(view);
  }

  /** The file that should say which packages a directory sees, if it is broken. */
  brokenSource(directory: string): string | undefined {
    return this.importersOf(directory).find(({ packages }) => !packages)?.source;
  }

  namesIn(directory: string): string[] {
    return this.importersOf(directory).flatMap(({ packages }) => [...(packages?.keys() ?? [])]);
  }

  /** An import of a package needs the package and its `@types` twin, as far as those are declared. */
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
    this.view.remember((template: string | undefined) =>
      this.view.remember((name: string) => this.findNeed(importers, template, name)),
    ),
  );

  private findNeed(
    importers: readonly Importer[],
    template: string | undefined,
    name: string,
  ): Need | undefined {
    const holders = importers.filter((importer) => {
      return importer.packages?.has(name) && this.labelsOf(template, importer, name).length > 0;
    });
    const [nearest] = holders;
    const [label] = nearest ? this.labelsOf(template, nearest, name) : [];
    if (!nearest || !label) return undefined;
    // Node looks upwards, so a link of the same version further up satisfies the import too.
    const equals = holders.filter((other) => identityOf(other, name) === identityOf(nearest, name));
    const groups = name.startsWith("@") ? ["", `/${name.split("/")[0] ?? ""}`] : [""];
    const alternatives = equals.flatMap((importer) => [
      ...this.labelsOf(template, importer, name),
      ...[...groups, `/${name}`, `/${name}/dir`].map((suffix) =>
        makeLabel(importer.directory, `node_modules${suffix}`),
      ),
    ]);
    // A rule that lists the label of rules_nodejs must not get a second label for the package.
    const classic = makeLabel(name, baseName(name), "@npm");
    return { providers: [label], alternatives: [...alternatives, classic] };
  }

  /** A package that `npm_link_package` or `public_hoist_packages` links in a directory above. */
  linkedByHand(directory: string, name: string): Need | undefined {
    const labels = [...ancestorsOf(directory)].map((each) =>
      makeLabel(each, `node_modules/${name}`),
    );
    const label = labels.find((each) => this.isLinkedByHand(each));
    return label && { providers: [label] };
  }

  private isLinkedByHand(link: Label): boolean {
    return this.view.target(link) !== undefined || this.hoisted().has(link);
  }

  /** The directory of a workspace package. */
  linkOf(directory: string, name: string): string | undefined {
    const importer = this.importersOf(directory).find(({ packages }) => packages?.has(name));
    return importer && linkIn(importer, name);
  }

  /**
   * Decides whether the label of a declared package may be removed. The result is `undefined` for
   * any other label. `effectOf` says why a workspace package may matter without being imported.
   */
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
        if (!importer.packages?.has(each)) return false;
        return this.sureFormsOf(template, importer).some(
          (form) => this.fill(form, importer, each) === dep,
        );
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

  /** The link of an uninstalled package stays, since it may be made in a way that deplark cannot see. */
  private mayRemoveUndeclared(dep: Label): Verdict | undefined {
    const link = parseLink(dep);
    if (!link || !/^(?:@[^/]+\/)?[^/@.][^/]*$/.test(link.name)) return undefined;
    const { directory, name } = link;
    const [importer] = this.importersOf(directory);
    if (!importer?.packages || importer.directory !== directory) return undefined;
    if (importer.packages.has(name) || this.isLinkedByHand(dep)) return undefined;
    const reason = `deplark does not know it: ${importer.source} has no ${name} there, so it may be gone`;
    return { kind: "stays", reason, isPrecaution: true };
  }

  private templateOf(directory: string): string | undefined {
    return PACKAGE_LABEL.of(LANGUAGE, this.view.settings(directory))[0];
  }

  /** The labels of an importer's package. The first is the one to add. */
  private labelsOf(template: string | undefined, importer: Importer, name: string): Label[] {
    if (template !== undefined) return [this.fill(template, importer, name) ?? []].flat();
    return this.formsOf(importer).flatMap((form) => {
      const label = this.fill(form, importer, name);
      // In a form such as `//third_party:{package}`, each package needs a target of its own.
      const canExist =
        form === LINKED_FORM || form.startsWith("@") || (label && this.view.target(label));
      return label && canExist ? [label] : [];
    });
  }

  /** The forms in which a label is sure to be a package, and not a target that merely has its name. */
  private sureFormsOf(template: string | undefined, importer: Importer): readonly string[] {
    if (template !== undefined) return [template];
    return [LINKED_FORM, ...this.formsOf(importer).filter((form) => INSTALLED_FORM.test(form))];
  }

  private fill(template: string, { directory }: Importer, name: string): Label | undefined {
    const text = template.replace(/\{(importer|package)\}/g, (_, key) => {
      return key === "package" ? name : directory;
    });
    return this.view.layout.parseLabel(text, "");
  }
}

/** The package names that a label may hold: each segment, and each scope with the segment after it. */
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
