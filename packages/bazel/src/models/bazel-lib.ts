import { Dict, mismatch, pure, unpack, type Value } from "@deplark/interpreter";
import { COMMON_SCHEMA } from "../attribute-schema.ts";
import { packageRelativeLabel } from "../package-functions.ts";
import { ModelledModule } from "./modelled-module.ts";

const FUNCTIONS = [
  pure("to_label", (args, thread) => packageRelativeLabel(thread, unpack(args, "param")[0])),
  pure("propagate_common_rule_attributes", (args) => {
    const [attrs] = unpack(args, "attrs");
    if (!(attrs instanceof Dict)) return mismatch(attrs, "dict");
    const isCommon = (key: Value): boolean =>
      key === "visibility" || (typeof key === "string" && COMMON_SCHEMA.attributes.has(key));
    return new Dict(attrs.entries().filter(([key]) => isCommon(key)));
  }),
];

/** What the files of bazel_lib export, by their path and then by the symbol. */
export const BAZEL_LIB: Readonly<Record<string, Readonly<Record<string, Value>>>> = {
  "lib/utils.bzl": {
    utils: new ModelledModule(FUNCTIONS),
    ...Object.fromEntries(FUNCTIONS.map((each) => [each.name, each])),
  },
};
