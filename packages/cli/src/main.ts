import yargs from "yargs";
import manifest from "../../../package.json" with { type: "json" };
import type { Action } from "./commands/command.ts";
import { COMMANDS } from "./commands/index.ts";
import { EXIT, Interruption, UsageError } from "./exit.ts";
import { respellFlags, settingsForFlags } from "./respell-flags.ts";
import { printable } from "./terminal.ts";

/** Runs one command line, and gives the exit status. */
export async function main(given: readonly string[]): Promise<number> {
  // In `pnpm update-deps -- --check`, pnpm passes on the separator that npm takes for itself.
  const args = given[0] === "--" ? given.slice(1) : given;
  let action: Action | undefined;
  const parser = yargs(respellFlags(args))
    .scriptName("deplark")
    .version(manifest.version)
    .alias("help", "h")
    .detectLocale(false)
    .parserConfiguration({ "greedy-arrays": false, "parse-positional-numbers": false })
    .wrap(Math.min(100, process.stdout.columns || 100))
    .strict()
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined) => {
      throw message === null ? error : new UsageError(message.replace(/\s*\n\s*/g, " "));
    });
  for (const add of COMMANDS) add(parser, (chosen) => (action = chosen));

  try {
    const [command] = (await parser.parseAsync())._;
    if (action && command !== "script" && args.includes("--")) {
      throw new UsageError("only deplark script takes arguments after --; leave the -- out");
    }
    return (await action?.()) ?? EXIT.ok;
  } catch (error) {
    if (error instanceof UsageError) {
      // Only the analyzers know Gazelle's flags for their languages, and they are slow to load.
      if (!action) {
        const { ANALYZERS } = await import("./analyzers.ts");
        const respelt = settingsForFlags(args, ANALYZERS);
        if (respelt) return main(respelt);
      }
      process.stderr.write(`deplark: ${printable(error.message)}\nSee: deplark --help\n`);
      return EXIT.usage;
    }
    if (error instanceof Interruption) {
      process.stderr.write(`deplark: interrupted; ${error.message}\n`);
      return error.status;
    }
    // Node's own status for a crash is 1, which would pass for "stale".
    const detail = error instanceof Error ? error.stack : String(error);
    process.stderr.write(`deplark: internal error, please report it\n${detail}\n`);
    return EXIT.failed;
  }
}
