import {
  binary,
  Dict,
  fail,
  itemsOrUnknown,
  List,
  mismatch,
  spend,
  StarlarkObject,
  Unknown,
  type Value,
} from "@deplark/interpreter";
import { copyValue } from "./values.ts";

export type SelectionPart = { readonly branches: Dict } | { readonly value: Value };

/**
 * A `select()`, or a sum that holds one. A symbolic macro also receives plain values in this form,
 * as a single part without branches.
 */
export class Selection extends StarlarkObject {
  readonly type = "select";

  constructor(readonly parts: readonly SelectionPart[]) {
    super();
  }

  override binary(operator: string, left: Value, right: Value): Value | undefined {
    if (operator !== "+" && operator !== "|") return undefined;
    const [before, after] = [partsOf(left), partsOf(right)];
    const [first, second] = [before, after].map(leadingValue);
    // Bazel takes the type of a select() from its first branch alone.
    if (first === null ? second instanceof List : second === null && first instanceof List) {
      fail("cannot add a list to a select() whose first branch is None");
    }
    const [a, b] = [before, after].map(plainValue);
    if (a === undefined || b === undefined) return new Selection([...before, ...after]);
    return new Selection([{ value: binary(operator, a, b) }]);
  }
}

function partsOf(value: Value): readonly SelectionPart[] {
  spend(value instanceof Selection ? value.parts.length : 0);
  if (value instanceof Selection) return value.parts;
  return [{ value: value instanceof List ? new List([...itemsOrUnknown(value)]) : value }];
}

function leadingValue([part]: readonly SelectionPart[]): Value | undefined {
  return part && ("value" in part ? part.value : part.branches.first()?.[1]);
}

/** The known value of a sum that is the same in every configuration. */
export function plainValue([part, second]: readonly SelectionPart[]): Value | undefined {
  const isPlain = part && !second && "value" in part && !(part.value instanceof Unknown);
  return isPlain ? part.value : undefined;
}

export function select(conditions: Value): Selection {
  const branches = copyValue(conditions);
  return branches instanceof Dict ? new Selection([{ branches }]) : mismatch(branches, "dict");
}
