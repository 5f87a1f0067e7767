import { type Arguments, StarlarkObject, Unknown } from "@deplark/interpreter";
import { COMMON_SCHEMA, extendSchema, type Schema } from "./attribute-schema.ts";

/** What `rule()` makes. A rule is named after the first global variable that holds it. */
export class RuleDefinition extends StarlarkObject {
  readonly type = "rule";
  readonly schema: Schema;
  name: string | undefined;

  constructor({ named }: Arguments) {
    super();
    const parent = named.get("parent");
    // Tests and executables have further attributes, such as `size` and `args`.
    const isOpen =
      parent instanceof Unknown || ["test", "executable", "**"].some((key) => named.get(key));
    const base = parent instanceof RuleDefinition ? parent.schema : { ...COMMON_SCHEMA, isOpen };
    this.schema = extendSchema(base, named.get("attrs"));
  }
}
