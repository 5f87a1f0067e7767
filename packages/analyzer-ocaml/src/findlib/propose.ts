import { Invalid, type Proposal, type Question } from "@deplark/engine";
import type { OcamlFacts } from "../facts.ts";
import { OPAM_MODULE } from "../settings.ts";
import { chooseEntries } from "./choose-entries.ts";
import { FindlibError, findPackages } from "./find-packages.ts";
import { type Certainty, unknownModules } from "./unknown-modules.ts";

/** Works out the `opam_module` settings that the workspace lacks. */
export function propose(question: Question<OcamlFacts>): Proposal | Invalid {
  const { view, operands: packages } = question;
  const unknown = packages.length > 0 ? new Map<string, Certainty>() : unknownModules(question);
  try {
    const found = findPackages(new Set(unknown.keys()), packages);
    const { entries, doubts } = chooseEntries(found, unknown, OPAM_MODULE.all(view.settings("")));
    const settings = entries.map(({ module, name }) => [OPAM_MODULE.spec.key, module, name]);
    return { settings, diagnostics: doubts };
  } catch (error) {
    if (error instanceof FindlibError) return new Invalid(error.message);
    throw error;
  }
}
