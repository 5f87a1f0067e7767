export { bazelCheck } from "./bazel-check.ts";
export { commandCheck } from "./command-check.ts";
export { programRunner } from "./run-program.ts";
export { verifyUpdate } from "./verify-update.ts";
