// Compares deplark's reader of Go with go/parser and go/build on every Go file below a directory.
//
//     npx tsx tools/compare-go-reader.ts DIRECTORY
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readBothWays } from "./go-reader/compare.ts";

const paths = readdirSync(process.argv[2] ?? ".", { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile() && entry.name.endsWith(".go"))
  .map((entry) => join(entry.parentPath, entry.name));
const differing = readBothWays(paths).filter(({ ours, theirs }) => ours !== theirs);
for (const { path, ours, theirs } of differing) {
  console.log(`${path}\n  deplark: ${ours}\n  Go:      ${theirs}`);
}
console.log(`${paths.length - differing.length} of ${paths.length} files are read alike.`);
process.exitCode = differing.length === 0 ? 0 : 1;
