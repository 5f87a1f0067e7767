// Holds the Python scanner against the `ast` module of the `python3` on the PATH.
//
//     npx tsx tools/compare-python-imports.ts DIRECTORY...
import { isDeepStrictEqual } from "node:util";
import { readBothWays } from "../packages/analyzer-python/test/compare-with-ast.ts";

for (const root of process.argv.slice(2)) {
  const all = readBothWays(root);
  const valid = all.filter(({ theirs }) => theirs !== null);
  const different = valid.filter(({ ours, theirs }) => !isDeepStrictEqual(ours, theirs));
  for (const { path, ours, theirs } of different) {
    console.log(path, { onlyOurs: ours.filter((each) => !theirs?.includes(each)) });
    console.log(path, { onlyTheirs: theirs?.filter((each) => !ours.includes(each)) });
  }
  const imports = valid.reduce((sum, { ours }) => sum + ours.length, 0);
  console.log(
    `${root}: ${valid.length} files with ${imports} imports, ${different.length} differ. Python refuses ${all.length - valid.length} more.`,
  );
  if (different.length > 0) process.exitCode = 1;
}
