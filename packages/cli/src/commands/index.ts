import { bot } from "./bot/command.ts";
import type { Commands } from "./command.ts";
import { config } from "./config/command.ts";
import { edit } from "./edit/command.ts";
import { graph } from "./graph/command.ts";
import { init } from "./init/command.ts";
import { owner } from "./owner/command.ts";
import { query } from "./query/command.ts";
import { record } from "./record/command.ts";
import { repl } from "./repl/command.ts";
import { script } from "./script/command.ts";
import { test } from "./test/command.ts";
import { update } from "./update/command.ts";
import { why } from "./why/command.ts";

/** In the order of `--help`. */
export const COMMANDS: readonly Commands[] = [
  update,
  why,
  owner,
  graph,
  init,
  config,
  bot,
  edit,
  query,
  script,
  repl,
  test,
  record,
];
