import { parentPath, resolvePath } from "@deplark/bazel";
import {
  didYouMean,
  labelsIn,
  type LanguageView,
  type Need,
  type Resolution,
  type Unresolved,
  weakNeeds,
} from "@deplark/engine";
import { type FileFinder, isBundlersGuess, sourcePathOf, suggestPath } from "./find-file.ts";
import { CODE, DECLARATIONS, JAVASCRIPT } from "./imports.ts";
import type { JsonReader } from "./json-files.ts";
import {
  type Mapped,
  PackageMaps,
  throughOutDir,
  throughPaths,
  throughRootDirs,
} from "./mappings.ts";
import { blockedBy, needing, NOTHING, preferring } from "./needs.ts";
import type { Npm } from "./npm.ts";
import type { MakerFinder } from "./outputs.ts";
import { isBuiltIn, packageNameOf, twinOf } from "./package-names.ts";
import type { Tsconfig } from "./tsconfig.ts";

export const RELATIVE = /^\.\.?(?:\/|$)/;
const REMOTE = /^(?:https?|data|blob|bun|cloudflare):/;
const INSTALLED = /^(?:(.*)\/)?node_modules\/(.+)$/s;
const ASSET =
  /\.(?:css|s[ac]ss|less|styl|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|mp[34]|wav|webm|html?|txt|md|json|ya?ml|wasm|node|g(?:raph)?ql)$/;

/** Resolves a specifier as TypeScript and Node do. The result does not depend on the importing rule. */
export class SpecifierResolver {
  private readonly maps: PackageMaps;

  constructor(
    private readonly view: LanguageView,
    readJson: JsonReader,
    private readonly npm: Npm,
    private readonly find: FileFinder,
    private readonly makersOf: MakerFinder,
  ) {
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
    const viaImports = own && this.mapped(own, config);
    if (viaImports) return viaImports;

    const { mapped = [], viaPaths } = config ? this.throughPaths(config)(specifier) : {};
    if (viaPaths) return this.orNamesake(viaPaths, specifier, directory);

    const name = packageNameOf(specifier);
    const self = this.maps.exports(directory, name, specifier.slice(name.length + 1), config);
    const found =
      (self && this.mapped(self, config)) ??
      this.installed(specifier, directory) ??
      this.fromWorkspaceRoot(specifier, config);
    if (found) return found;
    const isLocal = own !== undefined || mapped.length > 0 || specifier.startsWith("/");
    if (isLocal && ASSET.test(specifier)) return NOTHING;
    const map = own ?? self;
    if (!map) return this.explain(specifier, directory, mapped, config);
    const paths = map.targets.flatMap((target) => resolvePath(map.directory, target) ?? []);
    return { ...this.explain(specifier, directory, map.targets, config), missingPath: paths[0] };
  }

  /**
   * Only a TypeScript file under `baseUrl` or `paths` is sure to hide a package of the same name. The
   * compiler never takes `typedoc.json` for "typedoc", and may prefer a package's types to a script.
   */
  private orNamesake(local: Resolution, specifier: string, directory: string): Resolution {
    const file =
      (local.kind === "resolved"
        ? local.needs[0]?.file
        : local.kind === "unresolved"
          ? local.file
          : undefined) ?? "";
    const namesake = /\.[cm]?tsx?$/.test(file) ? undefined : this.installed(specifier, directory);
    if (!namesake) return local;
    const isMeant =
      local.kind === "resolved" && (JAVASCRIPT.test(file) || file.endsWith(specifier));
    return preferring(isMeant ? [local, namesake] : [namesake]) ?? local;
  }

  /** rules_nodejs lets a source import any file as `WORKSPACE_NAME/path`. */
  private fromWorkspaceRoot(
    specifier: string,
    config: Tsconfig | undefined,
  ): Resolution | undefined {
    const [name = "", ...rest] = specifier.split("/");
    const isOwn = rest.length > 0 && this.view.layout.root.ownNames.includes(name);
    return isOwn ? this.firstOf([rest.join("/")], config, specifier) : undefined;
  }

  /** What `paths` and `baseUrl` make of a specifier is the same in every directory. */
  private readonly throughPaths = this.view.remember((config: Tsconfig) =>
    this.view.remember((specifier: string) => {
      const { mapped, based } = throughPaths(config, specifier);
      return { mapped, viaPaths: this.firstOf([...mapped, ...based], config, specifier) };
    }),
  );

  /** Resolves an import of a file that is known to exist. */
  file(path: string): Resolution {
    if (!CODE.some((ending) => path.endsWith(ending))) {
      // An asset needs no owner, since it may reach the build in many other ways.
      const owners = this.view.ownersOf(path).filter(({ kind }) => !kind.isLeaf);
      const providers = owners.length > 0 ? owners.map(({ label }) => label) : this.makersOf(path);
      return needing([{ providers, file: path }]);
    }
    const own = this.script(path);
    if (!DECLARATIONS.test(path)) return own;
    // Declarations may lie beside the code that they describe, or stand in for a generated source.
    const twins = twinsOf(path).filter((twin) => this.view.exists(twin));
    const found = [own, ...twins.map((twin) => this.file(twin))].sort(
      (a, b) => Number(a.kind === "unresolved") - Number(b.kind === "unresolved"),
    );
    const preferred = preferring(found) ?? NOTHING;
    const code = twins.find((twin) => JAVASCRIPT.test(twin));
    const lacking = code === undefined ? [] : this.beyond(own, this.script(code));
    return preferred.kind === "resolved" ? needing([...preferred.needs, ...lacking]) : preferred;
  }

  private script(path: string): Resolution {
    // A copy of an output may lie among the sources, for editors or from a build outside Bazel.
    const makers = this.view.ownersOf(path).length > 0 ? [] : this.makersOf(path);
    return makers.length > 0
      ? needing([{ providers: makers, file: path }])
      : this.view.needFile(path);
  }

  /** The needs of a JavaScript file, without those that the dep for its declarations already brings. */
  private beyond(declarations: Resolution, code: Resolution): readonly Need[] {
    if (declarations.kind !== "resolved" || code.kind !== "resolved") return [];
    const reached = declarations.needs
      .flatMap(({ providers }) => providers)
      .flatMap((label) => {
        const rule = this.view.rule(label);
        const deps = rule ? labelsIn(this.view.layout, rule.target, rule.kind.deps) : [];
        return [label, ...deps, ...(rule?.includes ?? [])];
      });
    return code.needs.filter(({ providers }) => !providers.some((each) => reached.includes(each)));
  }

  /** Resolves an import of a package of `node_modules`, or of a built-in module. */
  private installed(specifier: string, directory: string): Resolution | undefined {
    const name = packageNameOf(specifier);
    const broken = this.npm.brokenSource(directory);
    if (broken !== undefined) return blockedBy(broken);
    if (isBuiltIn(specifier)) return this.builtIn(name, directory);
    const needs = this.npm.needsOf(directory, name);
    if (needs.length > 0) return needing(needs);
    const linked = this.npm.linkedByHand(directory, name);
    return linked && needing([linked]);
  }

  /** A bundler takes a package such as `events` in place of the built-in, but its types are Node's. */
  private builtIn(name: string, directory: string): Resolution {
    const namesake = this.npm.needOf(directory, name) ? this.npm.needsOf(directory, name) : [];
    const node = [this.npm.needOf(directory, "@types/node") ?? []].flat();
    const isTyped = namesake.length > 0 && this.npm.needOf(directory, twinOf(name)) !== undefined;
    return needing([...namesake, ...(isTyped ? weakNeeds(needing(node)) : node)]);
  }

  private relative(specifier: string, directory: string, config: Tsconfig | undefined): Resolution {
    const file = specifier.includes("node_modules")
      ? undefined
      : this.find(directory, specifier, config);
    if (file !== undefined) return this.file(file);
    const path = resolvePath(directory, specifier);
    if (path === undefined) return { kind: "unresolved", reason: "it leads outside the workspace" };
    const found = this.firstOf(
      [path, ...(config ? throughRootDirs(config, path) : [])],
      config,
      specifier,
    );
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
      missingPath: sourcePathOf(path),
    };
  }

  /** Tries the paths that a specifier was mapped to. A slash at its end makes each of them a directory. */
  private firstOf(
    paths: readonly string[],
    config: Tsconfig | undefined,
    written = "",
  ): Resolution | undefined {
    const slash = written.endsWith("/") ? "/" : "";
    let guess: string | undefined;
    for (const path of paths) {
      const [, importer = "", specifier] = INSTALLED.exec(path) ?? [];
      const installed = specifier === undefined ? undefined : this.installed(specifier, importer);
      if (installed) return installed;
      const file =
        specifier === undefined ? this.find("", path && path + slash, config) : undefined;
      if (file !== undefined && !isBundlersGuess(path, file)) return this.file(file);
      guess ??= file;
    }
    return guess === undefined ? undefined : this.file(guess);
  }

  private mapped(
    { directory, targets }: Mapped,
    config: Tsconfig | undefined,
  ): Resolution | undefined {
    const found = targets.flatMap((target) => {
      if (!RELATIVE.test(target)) return this.installed(target, directory) ?? [];
      const path = resolvePath(directory, target);
      const sources = config && path !== undefined ? throughOutDir(config, path) : [];
      const file = this.find(directory, target, config);
      const named = file === undefined ? undefined : this.file(file);
      return named?.kind === "resolved" ? named : (this.firstOf(sources, config) ?? named ?? []);
    });
    return preferring(found);
  }

  private explain(
    specifier: string,
    directory: string,
    tried: readonly string[],
    config: Tsconfig | undefined,
  ): Unresolved {
    // A catch-all pattern such as `*` says nothing of what was meant.
    const [mapped] = tried.filter((path) => !path.endsWith(specifier) || parentPath(specifier));
    const name = packageNameOf(specifier);
    // The name of a directory under `baseUrl`, or under a catch-all pattern, points into the workspace.
    const local = [...tried, ...(config ? throughPaths(config, specifier).based : [])].find(
      (path) => {
        const start = path.slice(0, -specifier.length) + name;
        return !path.endsWith(specifier) || this.view.layout.entry(start)?.kind === "directory";
      },
    );
    const place = { missingPath: sourcePathOf(local), isOutside: local === undefined };
    if (mapped !== undefined) {
      return { kind: "unresolved", reason: `it maps to ${mapped}, which does not exist`, ...place };
    }
    if (specifier.startsWith("#")) {
      return { kind: "unresolved", reason: "no package.json above has it among its imports" };
    }
    const importers = this.npm.importersOf(directory);
    const unlinked = importers.find(({ packages }) => packages?.has(name));
    if (unlinked) {
      const reason = `${name} is in ${unlinked.source}, but Bazel does not install the packages of ${unlinked.directory || "the root"}`;
      return { kind: "unresolved", reason, ...place };
    }
    const manifest = this.maps.declarerOf(directory, name);
    if (manifest !== undefined) {
      const reason = `${name} is in ${manifest}, but not in the lock file`;
      return { kind: "unresolved", reason, advice: "Run pnpm install to update the lock file." };
    }
    return {
      kind: "unresolved",
      reason: `no package ${name} is declared${didYouMean(name, this.npm.namesIn(directory))}`,
      advice: "If it is an npm package, add it to package.json and update the lock file.",
      ...place,
    };
  }
}

/** The files that a file of declarations may describe. */
function twinsOf(path: string): string[] {
  const [, stem = "", ending = ""] = /^(.*)\.d\.([^/]*)ts$/s.exec(path) ?? [];
  if (ending.endsWith(".")) return [`${stem}.${ending.slice(0, -1)}`];
  return [`${stem}.${ending}ts`, `${stem}.${ending}js`, ...(ASSET.test(stem) ? [stem] : [])];
}
