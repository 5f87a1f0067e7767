// The notices that the licences of bundled packages ask to be passed on.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Those that allow a copy inside an Apache-2.0 package, given the notice. */
const PERMITTED = /^(MIT|ISC|0BSD|BSD-[23]-Clause|Apache-2\.0|BlueOak-1\.0\.0)$/;

/** The notices of every package that one of `paths` lies in. The paths are relative to `root`. */
export function noticesFor(root, paths) {
  const directories = paths.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const notices = [...new Set(directories)].map((directory) => noticeOf(join(root, directory)));
  const heading = "deplark holds copies of these packages, under their own licences.";
  return `${[heading, ...[...new Set(notices)].sort()].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}

function noticeOf(directory) {
  const read = (file) => readFileSync(join(directory, file), "utf8").trim();
  const { name, version, license } = JSON.parse(read("package.json"));
  if (!PERMITTED.test(license)) {
    throw new Error(`${name} has the licence ${license}, which tools/licences.mjs does not permit`);
  }
  const files = readdirSync(directory).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  return [`${name} ${version} (${license})`, ...files.sort().map(read)].join("\n\n");
}
