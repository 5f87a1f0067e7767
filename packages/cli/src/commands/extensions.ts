import type { Commands } from "../command.ts";

export const extensions: Commands = () => undefined;
