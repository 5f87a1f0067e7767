import type { Commands } from "../command.ts";
import { bot } from "./bot.ts";
import { extensions } from "./extensions.ts";
import { graph } from "./graph.ts";
import { ocaml } from "./ocaml.ts";
import { setup } from "./setup.ts";
import { toolbox } from "./toolbox.ts";
import { update } from "./update.ts";

/** In the order of `--help`. */
export const COMMANDS: readonly Commands[] = [
  update,
  graph,
  setup,
  bot,
  toolbox,
  extensions,
  ocaml,
];
