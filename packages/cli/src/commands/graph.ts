import type { Commands } from "../command.ts";

export const graph: Commands = () => undefined;
