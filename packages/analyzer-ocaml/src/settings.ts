import { Directive, Invalid } from "@deplark/engine";

export const MODULE_NAME = /^\p{Lu}[\p{L}\d_']*$/u;
export const PACKAGE_NAME = /^\w[\w+-]*(\.[\w+-]+)*$/;

export const OPAM_MODULE = new Directive({
  key: "opam_module",
  parameters: ["MODULE", "PACKAGE"],
  summary: "The findlib package that has an OCaml module, such as zarith for Z.",
  repeats: true,
  parse([module = "", name = ""]) {
    if (!MODULE_NAME.test(module))
      return new Invalid(`${module} is not the name of a top-level module`);
    return PACKAGE_NAME.test(name)
      ? { module, name }
      : new Invalid(`${name} is not the name of a package`);
  },
});

// No setting names the program, so that a file in a repository cannot choose what a bot runs.
export const OCAML_READER = new Directive({
  key: "ocaml_reader",
  parameters: ["builtin|codept"],
  summary: "What finds the modules that OCaml sources use. codept must be on the PATH.",
  parse: ([word]) => word,
});

const MAX_TIMEOUT = 3600;

export const CODEPT_TIMEOUT = new Directive({
  key: "codept_timeout",
  parameters: ["SECONDS"],
  isNumeric: true,
  summary: "How long one run of codept may take. The default is 120.",
  parse([word = ""]) {
    const seconds = Number(word);
    if (/^\d+$/.test(word) && seconds > 0 && seconds <= MAX_TIMEOUT) return seconds;
    return new Invalid(`${word} is not a whole number from 1 to ${MAX_TIMEOUT}`);
  },
});
