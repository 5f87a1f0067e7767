import type { FileTree } from "@deplark/bazel";
import { formatLocation } from "@deplark/engine";
import type { Extensions, Print } from "@deplark/extensions";
import { ANALYZERS } from "../analyzers.ts";
import { printable } from "../terminal.ts";

const print: Print = (text, location) => {
  const lines = text.split("\n").map(printable).join("\n  ");
  process.stderr.write(`${printable(formatLocation(location))}: print: ${lines}\n`);
};

/** Runs the files of `.deplark/`. A workspace without one does not even load the code for it. */
export async function openExtensions(tree: FileTree): Promise<Extensions | undefined> {
  const root = tree.list("");
  const entry = root.ok ? root.value.get(".deplark") : undefined;
  if (!entry || entry.kind === "file") return undefined;
  return (await import("@deplark/extensions")).loadExtensions(tree, ANALYZERS, print);
}
