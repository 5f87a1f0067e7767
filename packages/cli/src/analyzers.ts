import { typescript } from "@deplark/analyzer-typescript";
import type { Analyzer } from "@deplark/engine";

export const ANALYZERS: readonly Analyzer[] = [typescript];
