import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { attempt, MEBIBYTE, memoize } from "@deplark/bazel";
import { didYouMean } from "@deplark/engine";
import { MODULE_NAME, PACKAGE_NAME } from "../settings.ts";
import { standardModule } from "../stdlib.ts";

const TIMEOUT_SECONDS = 120;

/** Findlib could not be asked, or lacks a package that the user named. */
export class FindlibError extends Error {}

interface Installed {
  readonly name: string;
  readonly directory: string;
  readonly archives: readonly string[];
}

function linesFrom(program: string, args: readonly string[]): string[] {
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    encoding: "utf8",
    timeout: TIMEOUT_SECONDS * 1000,
    maxBuffer: 256 * MEBIBYTE,
  });
  if (error && "code" in error && error.code === "ENOENT") {
    throw new FindlibError(
      `${program} is not on the PATH; with opam, run: opam exec -- deplark findlib`,
    );
  }
  if (error || status !== 0)
    throw new FindlibError(`${program} failed: ${error?.message ?? stderr.trim()}`);
  return stdout.split(/\r?\n/);
}

function installedPackages(): Installed[] {
  const names = linesFrom("ocamlfind", ["list"])
    .flatMap((line) => /^(\S+)\s*\(version:/.exec(line)?.[1] ?? [])
    .filter((name) => PACKAGE_NAME.test(name));
  if (names.length === 0) return [];
  const query = ["query", "-predicates", "byte,mt,mt_posix", "-format", "%p\t%d\t%+a", ...names];
  const packages = new Map<string, Installed>();
  for (const line of linesFrom("ocamlfind", query)) {
    const [name = "", directory, archive = ""] = line.split("\t");
    if (directory === undefined) continue;
    const archives = [...(packages.get(name)?.archives ?? []), archive];
    packages.set(name, { name, directory, archives });
  }
  // A package without an archive has no line above. Its directory may still hold interfaces.
  const others = names.filter((name) => !packages.has(name));
  const lines =
    others.length === 0 ? [] : linesFrom("ocamlfind", ["query", "-format", "%p\t%d", ...others]);
  for (const [name = "", directory] of lines.map((line) => line.split("\t"))) {
    if (directory !== undefined) packages.set(name, { name, directory, archives: [] });
  }
  return [...packages.values()];
}

/** The modules that a directory has interfaces of, without the inner ones of a namespace. */
function interfacesIn(directory: string): string[] {
  const names = attempt(() => readdirSync(directory));
  return (names.ok ? names.value : [])
    .filter((name) => name.endsWith(".cmi") && !name.includes("__"))
    .map((name) => name.charAt(0).toUpperCase() + name.slice(1, -".cmi".length))
    .filter((name) => MODULE_NAME.test(name) && !standardModule(name));
}

function unitsOf({ archives }: Installed): string[] {
  return archives
    .filter((path) => existsSync(path))
    .flatMap((path) => linesFrom("ocamlobjinfo", [path]))
    .flatMap((line) => /^Unit name: (\S+)/.exec(line)?.[1] ?? []);
}

/**
 * For each module of the current switch that is `wanted` or is in one of `chosen`, the packages
 * that may have it. Where packages share a directory, their archives tell them apart.
 */
export function findPackages(
  wanted: ReadonlySet<string>,
  chosen: readonly string[],
): Map<string, string[]> {
  const installed = installedPackages();
  const names = installed.map(({ name }) => name);
  const absent = chosen.find((name) => !names.includes(name));
  if (absent !== undefined)
    throw new FindlibError(`findlib has no package ${absent}${didYouMean(absent, names)}`);

  const units = memoize(unitsOf);
  const found = new Map<string, string[]>();
  for (const directory of new Set(installed.map((each) => each.directory))) {
    const here = installed.filter((each) => each.directory === directory);
    if (chosen.length > 0 && !here.some(({ name }) => chosen.includes(name))) continue;
    for (const module of interfacesIn(directory)) {
      if (chosen.length === 0 && !wanted.has(module)) continue;
      const linking = here.length > 1 ? here.filter((each) => units(each).includes(module)) : here;
      const owners = (linking.length > 0 ? linking : withInterfaceOnly(here)).map(
        ({ name }) => name,
      );
      const kept = owners.filter((name) => chosen.length === 0 || chosen.includes(name));
      if (kept.length > 0) found.set(module, [...(found.get(module) ?? []), ...kept].sort());
    }
  }
  return found;
}

/** A module without code is in no archive. It is sure to be a package's only if the rest are its parts. */
function withInterfaceOnly(here: readonly Installed[]): Installed[] {
  return here.filter(({ name }) =>
    here.every((other) => other.name === name || other.name.startsWith(`${name}.`)),
  );
}
