import type { Commands } from "../command.ts";
import { update } from "./update.ts";

export const COMMANDS: readonly Commands[] = [update];
