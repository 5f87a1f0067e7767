// The built-in languages, numbered in the order in which messages list them.
export { typescript as "1" } from "@deplark/analyzer-typescript";
export { ocaml as "2" } from "@deplark/analyzer-ocaml";
export { coq as "3" } from "@deplark/analyzer-coq";
export { proto as "4" } from "@deplark/analyzer-proto";
export { go as "5" } from "@deplark/analyzer-go";
export { python as "6" } from "@deplark/analyzer-python";
export { cc as "7" } from "@deplark/analyzer-cc";
export { java as "8" } from "@deplark/analyzer-java";
