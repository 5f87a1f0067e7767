// Times deplark against two floors and Gazelle. See docs/performance.md.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { type Job, measure } from "./measure.ts";
import { checkoutSuite, generatedSuite, type Suite } from "./suites.ts";

const USAGE =
  "npm run benchmark -- [--packages N] [--runs N] [--checkout DIR [--lang NAME] [--gazelle 'PROGRAM FLAGS'] [--edit FILE:LINE]]";

function countOf(flag: string, text: string, least: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
  throw new Error(`--${flag} needs a whole number of at least ${least}`);
}

function report({ title, jobs, ratios }: Suite, runs: number, scratch: string): void {
  const summaries = measure(jobs, runs, scratch);
  const wallOf = (job: Job): number => summaries.get(job)?.wallSeconds ?? NaN;
  const row = (name: string, ...cells: string[]): void => {
    console.log(name.padEnd(40) + cells.map((cell) => cell.padStart(14)).join(""));
  };
  console.log(`\n${title}\n`);
  row("", "wall, s", "range, s", "CPU, s", "peak, MiB");
  for (const [
    { name },
    { wallSeconds, fastest, slowest, cpuSeconds, peakMebibytes },
  ] of summaries) {
    const range = `${fastest.toFixed(2)}-${slowest.toFixed(2)}`;
    row(name, wallSeconds.toFixed(2), range, cpuSeconds.toFixed(2), peakMebibytes.toFixed(0));
  }
  console.log();
  for (const [job, base] of ratios) {
    console.log(
      `${(wallOf(job) / wallOf(base)).toFixed(2).padStart(6)}  ${job.name} / ${base.name}`,
    );
  }
}

function main(scratch: string): void {
  const text = { type: "string" } as const;
  const { values } = parseArgs({
    options: { packages: text, checkout: text, lang: text, gazelle: text, edit: text, runs: text },
  });
  const { checkout, lang } = values;
  if (!checkout && (values.gazelle ?? values.edit ?? lang))
    throw new Error("--gazelle, --edit and --lang need --checkout");
  const [program, ...flags] = values.gazelle?.split(" ") ?? [];
  const gazelle = program === undefined ? undefined : [realpathSync(program), ...flags];
  const [path, ...line] = values.edit?.split(":") ?? [];
  const edit = path === undefined ? undefined : { path, line: line.join(":") };
  const runs = countOf("runs", values.runs ?? "5", 1);
  const packages = countOf("packages", values.packages ?? "10000", 100);

  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}`;
  console.log(`Medians of ${runs} runs on ${machine}, Node ${process.version}`);
  if (checkout) {
    const suite = checkoutSuite({ root: realpathSync(checkout), lang, gazelle, edit }, scratch);
    report(suite, runs, scratch);
  }
  if (!checkout || values.packages) report(generatedSuite(packages, scratch), runs, scratch);
}

const scratch = mkdtempSync(join(tmpdir(), "deplark-benchmark-"));
try {
  main(scratch);
} catch (error) {
  console.error(`benchmark: ${error instanceof Error ? error.message : error}\nUsage: ${USAGE}`);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
