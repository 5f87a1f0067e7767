// The least that any tool in Node can do: walk a workspace, and `read` or `stat` each source and
// BUILD file. The endings of sources follow as arguments. It is plain JavaScript so that no compiler is part of the time.
import { readdirSync, readFileSync, statSync } from "node:fs";

const [, , kind, ...endings] = process.argv;
const WANTED = new RegExp(
  `^BUILD(?:\\.bazel)?$|(?:${endings.map((each) => each.replace(/[.+]/g, "\\$&")).join("|")})$`,
);
const touch = kind === "read" ? readFileSync : statSync;

function visit(directory) {
  for (const entry of readdirSync(directory, { withFileTypes: true })) {
    const path = `${directory}/${entry.name}`;
    if (entry.isFile() && WANTED.test(entry.name)) touch(path);
    else if (entry.isDirectory() && entry.name !== ".git" && entry.name !== "node_modules") {
      visit(path);
    }
  }
}

visit(".");
