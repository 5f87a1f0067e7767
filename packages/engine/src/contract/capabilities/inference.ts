import type { Facts } from "../facts.ts";
import type { LanguageView } from "../view.ts";

/** For a language that can tell from the BUILD files which settings a workspace wants. */
export interface Inference<Read extends Facts> {
  /** The settings that `init` writes to `deplark.json`, each as its key followed by its words. */
  inferSettings(view: LanguageView<Read>): readonly (readonly string[])[];
}
