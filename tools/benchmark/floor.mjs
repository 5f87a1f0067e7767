// The least that any tool in Node can do: walk a workspace, and `read` or `stat` each source and
// BUILD file. It is plain JavaScript so that no compiler is part of the time.
import { readdirSync, readFileSync, statSync } from "node:fs";

const WANTED = /^BUILD(?:\.bazel)?$|\.(?:proto|[cm]?[jt]sx?|mli?|v)$/;
const touch = process.argv[2] === "read" ? readFileSync : statSync;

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
