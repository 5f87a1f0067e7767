import { memoize, parentPath, resolvePath } from "@deplark/bazel";
import { didYouMean, type LanguageView, type Resolution } from "@deplark/engine";
import { type FileFinder, fileFinder, suggestPath } from "./find-file.ts";
import { COMPONENTS, SCRIPTS } from "./imports.ts";
import type { JsonReader } from "./json-files.ts";
import { type Mapped, PackageMaps, throughPaths, throughRootDirs } from "./mappings.ts";
import { blockedBy, needing, NOTHING, preferring } from "./needs.ts";
import { isBuiltIn, type Npm, packageNameOf } from "./npm.ts";
import type { Tsconfig } from "./tsconfig.ts";

const CODE = [...SCRIPTS, ...COMPONENTS];
const RELATIVE = /^\.\.?(?:\/|$)/;
const REMOTE = /^(?:https?|data|blob|bun|cloudflare):/;
const INSTALLED = /^(?:(.*)\/)?node_modules\/(.+)$/s;
const ASSET =
  /\.(?:css|s[ac]ss|less|styl|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|mp[34]|wav|webm|html?|txt|md|json|ya?ml|wasm|node|g(?:raph)?ql)$/;

/** Resolves module specifiers as TypeScript and Node do, up to the ambient declarations. */
export class SpecifierResolver {
  private readonly find: FileFinder;
  private readonly maps: PackageMaps;

  constructor(
    private readonly view: LanguageView,
    readJson: JsonReader,
    private readonly npm: Npm,
  ) {
    this.find = fileFinder(view, readJson);
    this.maps = new PackageMaps(view, readJson);
  }

  resolve(written: string, directory: string, config: Tsconfig | undefined): Resolution {
    if (REMOTE.test(written)) return NOTHING;
    // Bundlers take loaders before a name and a query after it.
    const specifier = written.replace(/^.*!|\?.*$/gs, "");
    if (RELATIVE.test(specifier)) return this.relative(specifier, directory, config);
    if (config?.fault !== undefined) return blockedBy(config.fault);

    const own = specifier.startsWith("#")
      ? this.maps.imports(directory, specifier, config)
      : undefined;
    if (typeof own === "string") return blockedBy(own);
    const viaImports = own && this.mapped(own);
    if (viaImports) return viaImports;

    const { mapped = [], viaPaths } = config ? this.throughPaths(config)(specifier) : {};
    if (viaPaths) return viaPaths;

    const name = packageNameOf(specifier);
    const self = this.maps.exports(directory, name, specifier.slice(name.length + 1), config);
    const found = (self && this.mapped(self)) ?? this.installed(specifier, directory);
    if (found) return found;
    const isLocal = own !== undefined || mapped.length > 0 || specifier.startsWith("/");
    if (isLocal && ASSET.test(specifier)) return NOTHING;
    return this.explain(specifier, directory, own?.targets ?? mapped);
  }

  /** What `paths` and `baseUrl` make of a specifier is the same in every directory. */
  private readonly throughPaths = memoize((config: Tsconfig) =>
    memoize((specifier: string) => {
      const { mapped, based } = throughPaths(config, specifier);
      return { mapped, viaPaths: this.firstOf([...mapped, ...based]) };
    }),
  );

  /** The need of a file that is known to exist. */
  file(path: string): Resolution {
    if (!CODE.some((ending) => path.endsWith(ending))) {
      // An asset needs no owner, since it may reach the build in many other ways.
      const owners = this.view.ownersOf(path).filter(({ kind }) => !kind.isLeaf);
      return needing([{ providers: owners.map(({ label }) => label), file: path }]);
    }
    if (!path.includes(".d.")) return this.view.needFile(path);
    // Declarations may stand beside the code that they describe, or in for a generated source.
    const twins = [".$1ts", ".$1js"].map((ending) => path.replace(/\.d\.([cm]?)ts$/, ending));
    const files = [path, ...twins.filter((twin) => twin !== path && this.view.exists(twin))]
      .map((each) => this.view.needFile(each))
      .sort((a, b) => Number(a.kind === "unresolved") - Number(b.kind === "unresolved"));
    return preferring(files) ?? NOTHING;
  }

  /** A package of `node_modules`, or a built-in module. */
  installed(specifier: string, directory: string): Resolution | undefined {
    const name = packageNameOf(specifier);
    const broken = this.npm.brokenSource(directory);
    if (broken !== undefined) return blockedBy(broken);
    if (isBuiltIn(specifier) && !this.npm.needOf(directory, name)) {
      return needing([this.npm.needOf(directory, "@types/node") ?? []].flat());
    }
    const needs = this.npm.needsOf(directory, name);
    if (needs.length > 0) return needing(needs);
    const linked = this.npm.linkedByHand(directory, name);
    return linked && needing([linked]);
  }

  private relative(specifier: string, directory: string, config: Tsconfig | undefined): Resolution {
    const file = specifier.includes("node_modules") ? undefined : this.find(directory, specifier);
    if (file !== undefined) return this.file(file);
    const path = resolvePath(directory, specifier);
    if (path === undefined) return { kind: "unresolved", reason: "it leads outside the workspace" };
    const found = this.firstOf([path, ...(config ? throughRootDirs(config, path) : [])]);
    if (found) return found;
    if (ASSET.test(specifier)) return NOTHING;
    if (config?.fault !== undefined) return blockedBy(config.fault);
    // The file may be a generated one of a package that could not be evaluated.
    const unknown = this.view.package(this.view.layout.packageOf(path) ?? "");
    if (unknown?.broken) return blockedBy(unknown.buildFile);
    const guess = suggestPath(this.view, this.find, directory, specifier);
    return {
      kind: "unresolved",
      reason: guess ? `did you mean "${guess}"?` : "there is no such file",
    };
  }

  private firstOf(paths: readonly string[]): Resolution | undefined {
    for (const path of paths) {
      const [, importer = "", specifier] = INSTALLED.exec(path) ?? [];
      const file = specifier === undefined ? this.find("", path) : undefined;
      const found =
        specifier === undefined ? file && this.file(file) : this.installed(specifier, importer);
      if (found) return found;
    }
    return undefined;
  }

  private mapped({ directory, targets }: Mapped): Resolution | undefined {
    const found = targets.flatMap((target) => {
      if (!RELATIVE.test(target)) return this.installed(target, directory) ?? [];
      const file = this.find(directory, target);
      return file === undefined ? [] : this.file(file);
    });
    return preferring(found);
  }

  private explain(specifier: string, directory: string, tried: readonly string[]): Resolution {
    // A catch-all pattern such as `*` says nothing of what was meant.
    const [mapped] = tried.filter((path) => !path.endsWith(specifier) || parentPath(specifier));
    if (mapped !== undefined) {
      return { kind: "unresolved", reason: `it maps to ${mapped}, which does not exist` };
    }
    if (specifier.startsWith("#")) {
      return { kind: "unresolved", reason: "no package.json above has it among its imports" };
    }
    const name = packageNameOf(specifier);
    return {
      kind: "unresolved",
      reason: `no package ${name} is declared${didYouMean(name, this.npm.namesIn(directory))}`,
      advice: "If it is an npm package, add it to package.json and update the lock file.",
    };
  }
}
