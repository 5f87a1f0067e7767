// Holds deplark's reader of Go equal to go/parser and go/build.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { holds, parseConstraint } from "../../packages/analyzer-go/src/constraint.ts";
import { readImports } from "../../packages/analyzer-go/src/imports.ts";
import { platformTag, tagsOfName } from "../../packages/analyzer-go/src/platforms.ts";
import { wholeConstraint } from "../../packages/analyzer-go/src/restrictions.ts";
import { decodeText } from "../../packages/bazel/src/index.ts";
import { Invalid } from "../../packages/engine/src/index.ts";

const TAGS = ["gc", "cgo", "go1.21", "custom"];

export interface Reading {
  readonly path: string;
  /** The package, each import with its line, and the platforms that compile the file; or "error". */
  readonly ours: string;
  readonly theirs: string;
}

/** Runs the `go` command with the installed toolchain and no network. */
export function go(args: readonly string[], input = ""): string[] {
  const env = {
    ...process.env,
    GOPROXY: "off",
    GOTOOLCHAIN: "local",
    GOFLAGS: "",
    CGO_ENABLED: "0",
  };
  const output = execFileSync("go", args, { input, env, encoding: "utf8", maxBuffer: 1 << 28 });
  return output.trimEnd().split("\n");
}

function describe(path: string, platforms: readonly string[]): string {
  const facts = readImports(path, decodeText(readFileSync(path)));
  if (facts.problems) return "error";
  const whole = wholeConstraint(tagsOfName(path), facts.constraint);
  const constraint = whole === "" ? undefined : parseConstraint(whole);
  if (constraint instanceof Invalid) return "error";
  const compiling = platforms.filter((platform) => {
    const [os = "", arch = ""] = platform.split("/");
    const valueOf = (tag: string): boolean => platformTag({ os, arch }, tag) ?? TAGS.includes(tag);
    return !constraint || holds(constraint, valueOf);
  });
  const imports = facts.imports.map(({ specifier, line }) => `${specifier}:${line}`);
  return [facts.package, ...imports, ...compiling].join(" ");
}

/** Reads files in both ways, for every platform that the installed Go supports. */
export function readBothWays(paths: readonly string[]): Reading[] {
  const platforms = go(["tool", "dist", "list"]);
  const program = join(import.meta.dirname, "reference.go");
  const lines = go(["run", program, TAGS.join(), ...platforms], paths.join("\n"));
  return paths.map((path, index) => ({
    path,
    ours: describe(path, platforms),
    theirs: lines[index] ?? "",
  }));
}
