import { Invalid } from "@deplark/engine";

/** A build constraint, with every `!` moved down to a tag. */
export type Constraint =
  | { readonly tag: string; readonly isNegated: boolean }
  | { readonly needsAll: boolean; readonly terms: readonly Constraint[] };

/** Go refuses a constraint of more terms than this. It also bounds the recursion here. */
const MAX_TERMS = 1000;

export function parseConstraint(text: string): Constraint | Invalid {
  const tokens = text.match(/&&|\|\||[\p{L}\p{N}_.]+|\S/gu) ?? [];
  let [index, count] = [0, 0];
  const unexpected = (): Invalid =>
    new Invalid(index < tokens.length ? `unexpected "${tokens[index]}"` : "it ends too early");

  function parseChain(operator: "||" | "&&", isNegated: boolean): Constraint | Invalid {
    const terms: Constraint[] = [];
    for (;;) {
      const term = operator === "||" ? parseChain("&&", isNegated) : parseTerm(isNegated);
      if (term instanceof Invalid) return term;
      terms.push(term);
      if (tokens[index] !== operator) return { needsAll: (operator === "&&") !== isNegated, terms };
      index++;
    }
  }

  function parseTerm(isOuterNegated: boolean): Constraint | Invalid {
    if (++count > MAX_TERMS) return new Invalid(`it has more than ${MAX_TERMS} terms`);
    const hasNot = tokens[index] === "!";
    if (hasNot) index++;
    const isNegated = isOuterNegated !== hasNot;
    const tag = tokens[index] ?? "";
    if (tag !== "(" && !/^[\p{L}\p{N}_.]/u.test(tag)) return unexpected();
    index++;
    if (tag !== "(") return { tag, isNegated };
    const inner = parseChain("||", isNegated);
    if (inner instanceof Invalid) return inner;
    if (tokens[index] !== ")") return unexpected();
    index++;
    return inner;
  }

  const constraint = parseChain("||", false);
  return constraint instanceof Invalid || index === tokens.length ? constraint : unexpected();
}

/** A tag whose value is `undefined` may be set or not, so both it and its negation hold. */
export function holds(
  constraint: Constraint,
  valueOf: (tag: string) => boolean | undefined,
): boolean {
  if ("tag" in constraint) return valueOf(constraint.tag) !== constraint.isNegated;
  const test = (term: Constraint): boolean => holds(term, valueOf);
  return constraint.needsAll ? constraint.terms.every(test) : constraint.terms.some(test);
}

export function tagsIn(constraint: Constraint): string[] {
  return "tag" in constraint ? [constraint.tag] : constraint.terms.flatMap(tagsIn);
}
