import type { Diagnostic } from "@deplark/bazel";
import type { Invalid } from "../../settings/directive.ts";
import type { Facts } from "../facts.ts";
import type { ResolvedImport } from "../resolution.ts";
import type { Rule } from "../rule.ts";
import type { LanguageView } from "../view.ts";

/** For a language with commands of its own, which ask a toolchain and record the answers. */
export interface Commands<Read extends Facts> {
  readonly commands: readonly RecordCommand<Read>[];
}

/** A command that adds settings to `deplark.json`. The command line does the writing. */
export interface RecordCommand<Read extends Facts = Facts> {
  readonly name: string;
  /** These three are shown by `--help`. */
  readonly summary: string;
  readonly operands: { readonly name: string; readonly summary: string };
  readonly remark: string;
  /** What one setting records, as in "Recorded 3 modules". */
  readonly noun: string;
  /** Directives that are in force while the command reads the workspace. */
  readonly overrides: readonly string[];
  /** Gives `Invalid` if the command line cannot be carried out. */
  propose(question: Question<Read>): Promise<Proposal | Invalid>;
}

export interface Question<Read extends Facts> {
  readonly view: LanguageView<Read>;
  readonly operands: readonly string[];
  /** Every import of a rule, resolved as an update would resolve it. */
  importsOf(rule: Rule): readonly ResolvedImport[];
}

export interface Proposal {
  /** Each is a key followed by its words. */
  readonly settings: readonly (readonly string[])[];
  readonly diagnostics: readonly Diagnostic[];
}
