import type { RecordCommand } from "@deplark/engine";
import type { OcamlFacts } from "../facts.ts";

export const FINDLIB: RecordCommand<OcamlFacts> = {
  name: "findlib",
  summary: "Record in deplark.json which opam package has each OCaml module",
  operands: {
    name: "packages",
    summary: "Record all modules of these, rather than those that the sources lack",
  },
  remark: "It asks ocamlfind about the current opam switch, and changes no entry that is there.",
  noun: "module",
  overrides: ["ocaml_reader builtin"],
  propose: async (question) => (await import("./propose.ts")).propose(question),
};
