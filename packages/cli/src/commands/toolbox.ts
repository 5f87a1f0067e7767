import type { Commands } from "../command.ts";

export const toolbox: Commands = () => undefined;
