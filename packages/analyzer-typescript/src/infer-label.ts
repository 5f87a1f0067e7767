import { clearWinner, type LanguageView, PACKAGE_LABEL } from "@deplark/engine";
import { formReader, LINKED_FORM } from "./label-forms.ts";
import { LANGUAGE } from "./npm.ts";

/** Gives the words of a `package_label` setting, unless deps name npm packages as rules_js does. */
export function inferLabel(view: LanguageView): string[][] {
  const form = clearWinner(
    view
      .allRules()
      .flatMap(formReader(view))
      .map((use) => use.form),
  );
  return form && form !== LINKED_FORM ? [[PACKAGE_LABEL.spec.key, LANGUAGE, form]] : [];
}
