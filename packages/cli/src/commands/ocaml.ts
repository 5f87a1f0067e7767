import type { Commands } from "../command.ts";

export const ocaml: Commands = () => undefined;
