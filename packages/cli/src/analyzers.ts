import type { Analyzer } from "@deplark/engine";
import * as languages from "./languages.ts";

export const ANALYZERS: readonly Analyzer[] = Object.values(languages);
