#!/usr/bin/env node
import { EXIT } from "./exit.ts";
import { main } from "./main.ts";

// A reader such as `head` may go away early, which is no fault of the run.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = EXIT.failed;
  });
}

const status = await main(process.argv.slice(2));
process.exitCode ??= status;
