import { Directive, Invalid, type Synonyms } from "@deplark/engine";
import { LANGUAGE } from "./kinds.ts";

const MODES = ["default", "package", "file"];
const MODES_OFF = ["legacy", "disable", "disable_global"];

export const MODE = new Directive({
  key: "proto_mode",
  parameters: [MODES.join("|")],
  summary: "Whether a new proto_library holds a directory, a Protobuf package or one file.",
  parse: ([word = ""]) => word,
});

const leavesWorkspace = (path: string): boolean => path.split("/").includes("..");

export const STRIP_IMPORT_PREFIX = new Directive({
  key: "proto_strip_import_prefix",
  parameters: ["[PATH]"],
  summary: "The strip_import_prefix of a new proto_library.",
  parse: ([path = ""]) => (leavesWorkspace(path) ? new Invalid(`${path} holds ..`) : path),
});

export const IMPORT_PREFIX = new Directive({
  key: "proto_import_prefix",
  parameters: ["[PATH]"],
  summary: "The import_prefix of a new proto_library.",
  parse: ([path = ""]) =>
    path.startsWith("/") || leavesWorkspace(path)
      ? new Invalid(`${path} must be a relative path without ..`)
      : path,
});

/** Gazelle's `proto` both turns the language on or off and chooses the mode. */
export const SYNONYMS: Synonyms = {
  proto(words) {
    const word = words.join(" ");
    if (MODES_OFF.includes(word)) return [["enable", LANGUAGE, "false"]];
    if (!MODES.includes(word)) {
      return new Invalid(`expected: proto ${[...MODES, ...MODES_OFF].join("|")}`);
    }
    return [
      ["enable", LANGUAGE, "true"],
      [MODE.spec.key, word],
    ];
  },
};
