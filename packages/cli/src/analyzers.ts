import { coq } from "@deplark/analyzer-coq";
import { ocaml } from "@deplark/analyzer-ocaml";
import { proto } from "@deplark/analyzer-proto";
import { typescript } from "@deplark/analyzer-typescript";
import type { Analyzer } from "@deplark/engine";

export const ANALYZERS: readonly Analyzer[] = [typescript, ocaml, coq, proto];
