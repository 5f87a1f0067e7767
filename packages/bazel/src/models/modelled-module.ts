import { type Builtin, StarlarkObject, Unknown, type Value } from "@deplark/interpreter";

/** A struct of another repository, of which deplark knows some functions. The rest are unknown. */
export class ModelledModule extends StarlarkObject {
  readonly type = "struct";

  constructor(private readonly functions: readonly Builtin[]) {
    super();
  }

  override field(name: string): Value {
    return this.functions.find((each) => each.name === name) ?? new Unknown(name);
  }
}
