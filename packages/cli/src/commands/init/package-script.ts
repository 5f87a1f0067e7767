import { startOf } from "@deplark/bazel";
import { Lines, locate } from "@deplark/starlark";
import { findNodeAtLocation } from "jsonc-parser";
import { addProperty, parseOriginal } from "../../files/json-file.ts";
import { readOriginal } from "../../files/read-original.ts";
import type { Source } from "./source.ts";
import { note, type Step, warning } from "./step.ts";

const PATH = "package.json";
const KEYS = ["scripts", "update-deps"];

/** Adds the `update-deps` script. A repository without a `package.json` is not given one. */
export function packageScript(root: string, source: Source): Step[] {
  // No package manager installs such an archive, so a script would find no deplark.
  if (source.kind === "archive" && !source.isListed) return [];
  const original = readOriginal(root, PATH);
  if (!original.ok) return [original.diagnostic];
  const before = original.value;
  if (before === null) {
    const advice =
      "For the Bazel targets, put deplark-VERSION.tgz at the workspace root. " +
      "For the script too, install it there and run init again.";
    return [note(startOf(PATH), "there is no such file, so no script was added", advice)];
  }

  const json = parseOriginal(PATH, before);
  const script = json.ok && json.value && findNodeAtLocation(json.value, KEYS);
  if (script) {
    if (/deplark|:update-deps\b/.test(String(script.value))) return [];
    const location = locate({ path: PATH, lines: new Lines(before) }, script.offset);
    const advice = 'Add a script of another name that runs "deplark".';
    return [warning(location, "the script update-deps does something else, and stays", advice)];
  }
  const after = addProperty(PATH, before, KEYS, "deplark");
  if (!after.ok) return [after.diagnostic];
  return [{ path: PATH, before, after: after.value, gains: "the script update-deps" }];
}
