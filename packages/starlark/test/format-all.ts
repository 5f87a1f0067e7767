import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildtool } from "../../cli/test/programs.ts";
import { temporaryDirectory } from "../../cli/test/sandbox.ts";
import { decode, encode } from "../src/index.ts";

/** Formats many BUILD files with one start of buildifier. One that it rejects stays as it is. */
export function formatAll(texts: readonly string[], type = "build"): string[] {
  const directory = temporaryDirectory();
  const paths = texts.map((text, index) => {
    const path = join(directory, String(index));
    writeFileSync(path, encode(text));
    return path;
  });
  const { error } = spawnSync(buildtool("buildifier"), [`-type=${type}`, ...paths]);
  if (error) throw error;
  return paths.map((path) => decode(readFileSync(path)));
}

/** Files that buildifier accepts, made of any. It rejects a byte-order mark and a few odd gaps. */
export function accepted(texts: readonly string[]): string[] {
  const plain = texts.map((text) => `${text.replace("\ufeff", "").replaceAll("\r", "")}\n\n\n`);
  const once = formatAll(formatAll(plain));
  const again = formatAll(once);
  return once.filter((text, index) => text === again[index] && !text.endsWith("\n\n"));
}
