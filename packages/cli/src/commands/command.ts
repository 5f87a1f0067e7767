import type { Argv } from "yargs";

/** Does a command's work and gives the exit status. */
export type Action = () => Promise<number>;

/**
 * Adds commands to the parser. A handler hands its work to `choose`, and imports the code for it
 * only inside the action, so that a run loads no more than it needs.
 */
export type Commands = (parser: Argv, choose: (action: Action) => void) => void;
