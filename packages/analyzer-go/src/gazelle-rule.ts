import { stringsOfAttribute } from "@deplark/bazel";
import type { LanguageView, Setting } from "@deplark/engine";
import { GAZELLE_FLAGS } from "./settings.ts";

/** The attributes of a `gazelle` rule that stand for a flag. */
const ATTRIBUTES = { prefix: "go_prefix", build_tags: "build_tags", external: "external" };

/** The settings that the root's `gazelle` rule gives by its attributes and arguments. */
export function gazelleRuleSettings(view: LanguageView): Setting[] {
  const runner = view.package("")?.targets.find(({ kind, attributes: { command, args } }) => {
    const isUpdate = ![command, args].flatMap(stringsOfAttribute).includes("update-repos");
    return kind === "gazelle" && isUpdate;
  });
  if (!runner) return [];
  const { attributes, call } = runner;
  const args = [attributes.extra_args, attributes.args].flatMap(stringsOfAttribute);
  const flags = [
    ...Object.entries(ATTRIBUTES).flatMap(([name, flag]) =>
      stringsOfAttribute(attributes[name]).map((value) => ({ flag, value })),
    ),
    ...args.map((arg, index) => {
      const [, flag = "", value = args[index + 1]] = /^--?(\w+)(?:=(.*))?$/s.exec(arg) ?? [];
      return { flag, value };
    }),
  ];
  return flags.flatMap(({ flag, value }) => {
    const key = Object.hasOwn(GAZELLE_FLAGS, flag) ? GAZELLE_FLAGS[flag] : undefined;
    return key && value ? { key, words: [value], directory: "", origin: call.location } : [];
  });
}
