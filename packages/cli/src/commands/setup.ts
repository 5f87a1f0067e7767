import type { Commands } from "../command.ts";

export const setup: Commands = () => undefined;
