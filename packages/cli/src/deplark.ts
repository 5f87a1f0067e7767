import { EXIT } from "./exit.ts";
import { main } from "./main.ts";

/** Runs the command line of this process. */
export default async function deplark(): Promise<void> {
  let isReported = false;
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      // A reader such as `head` may go away early, which is no fault of the run.
      if (error.code === "EPIPE") return;
      process.exitCode = EXIT.failed;
      if (stream === process.stderr || isReported) return;
      isReported = true;
      process.stderr.write(`deplark: cannot write to standard output: ${error.message}\n`);
    });
  }

  const status = await main(process.argv.slice(2));
  process.exitCode ??= status;
}
