import { type Arguments, type SkippedCode, UNIVERSE, type Value } from "@deplark/interpreter";
import { type CallExpression, expressionsIn, keywordArgument } from "@deplark/starlark";
import { stringsOfAttribute, toAttributeValue } from "./attribute-value.ts";
import { isValueFunction } from "./predeclared.ts";
import { isStatementCall } from "./statement-calls.ts";
import type { Target, UnseenCall } from "./target.ts";

export function stringsOfArguments({ positional, named }: Arguments): string[] {
  return stringsOfValues([...positional, ...named.values()]);
}

function stringsOfValues(values: readonly Value[]): string[] {
  return stringsOfAttribute(values.map(toAttributeValue));
}

/** A call that evaluation skipped, and that may be one of a rule or a macro. */
export interface SkippedCall {
  readonly node: CallExpression;
  /** Whether its form shows that it makes targets. Any other call may only compute a value. */
  readonly makesTargets: boolean;
  /** The literals in its arguments, and the strings of the variables that they name. */
  strings(): string[];
}

export function skippedCalls({ file, expressions, variable }: SkippedCode): SkippedCall[] {
  return [...expressionsIn(expressions)].flatMap((node) => {
    if (node.kind !== "call") return [];
    const { callee } = node;
    const name = callee.kind === "identifier" ? callee.name : undefined;
    if (name !== undefined && (UNIVERSE.has(name) || isValueFunction(name))) return [];
    const isNamed = keywordArgument(node, "name") !== undefined;
    const isStatement = isStatementCall({ file, call: node });
    const hasKeywords = node.arguments.some(({ kind }) => kind !== "positional");
    // A method without keywords is taken for one such as `list.append`.
    if (name === undefined && !isNamed && !(isStatement && hasKeywords)) return [];

    const strings = (): string[] => {
      const parts = [...expressionsIn(node.arguments.map(({ value }) => value))];
      return stringsOfValues(
        parts.map((part) => {
          if (part.kind === "identifier") return variable(part.name) ?? null;
          return part.kind === "string" ? part.value : null;
        }),
      );
    };
    return [{ node, makesTargets: isNamed || isStatement, strings }];
  });
}

/**
 * Joins what went unseen during one call of the BUILD file. The strings of that call's own
 * arguments are added, but for those that reached a target which was seen.
 */
export function joinUnseen(
  parts: readonly UnseenCall[],
  given: readonly string[],
  made: readonly Target[],
): UnseenCall[] {
  const [first] = parts;
  if (!first) return [];
  const seen = new Set(stringsOfAttribute(made.flatMap((each) => Object.values(each.attributes))));
  const strings = [...given.filter((text) => !seen.has(text)), ...parts.flatMap((p) => p.strings)];
  return [{ ...first, strings: [...new Set(strings)] }];
}
