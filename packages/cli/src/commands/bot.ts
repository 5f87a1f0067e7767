import type { Commands } from "../command.ts";

export const bot: Commands = () => undefined;
