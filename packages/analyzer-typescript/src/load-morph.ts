import { createRequire } from "node:module";
import { lazy } from "@deplark/bazel";
import type * as morph from "ts-morph";

/** Loads the TypeScript compiler. That is slow, and most runs never need it. */
export const loadMorph = lazy((): typeof morph => createRequire(import.meta.url)("ts-morph"));
