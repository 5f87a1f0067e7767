import { EXIT } from "../../exit.ts";

/**
 * Runs a user's code, and waits for all that it left running too, such as a promise that nothing
 * awaits. Rejects with the first failure of any of it. Later ones are then passed over.
 */
export function runToEnd(work: () => Promise<void>): Promise<void> {
  return new Promise<void>((resolve, reject) => {
    let isDone = false;
    process.on("uncaughtException", reject).on("unhandledRejection", reject);
    process.once("exit", reportExit);
    process.once("beforeExit", () => {
      if (!isDone) return reject(new Error("it waits for a promise that nothing can settle"));
      process.off("uncaughtException", reject).off("unhandledRejection", reject);
      resolve();
    });
    work().then(() => (isDone = true), reject);
  }).finally(() => process.off("exit", reportExit));
}

function reportExit(status: number): void {
  process.stderr.write("deplark: the script called process.exit(). Nothing was written.\n");
  if (status === EXIT.ok) process.exitCode = EXIT.failed;
}
