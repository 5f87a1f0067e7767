import type { Expression, Statement } from "@deplark/starlark";
import { fail } from "./errors.ts";
import type { Value } from "./values.ts";

/**
 * The variables of a file, a function call or a comprehension. Which names a scope holds is fixed
 * before it runs, and a closure keeps the scope itself, so it sees later assignments.
 */
export class Scope {
  readonly values = new Map<string, Value>();

  constructor(
    private readonly names: ReadonlySet<string>,
    /** The enclosing scope or, for a file, the source of predeclared names. */
    readonly outer: Scope | ((name: string) => Value | undefined),
  ) {}

  /** Like `get`, but gives `undefined` for a name that is unassigned or predeclared. */
  find(name: string): Value | undefined {
    if (this.values.has(name) || this.names.has(name)) return this.values.get(name);
    return this.outer instanceof Scope ? this.outer.find(name) : undefined;
  }

  get(name: string): Value {
    const own = this.values.get(name);
    if (own !== undefined) return own;
    if (this.outer instanceof Scope) {
      if (this.names.has(name)) fail(`local variable ${name} referenced before assignment`);
      return this.outer.get(name);
    }
    if (this.names.has(name)) fail(`global variable ${name} referenced before assignment`);
    const predeclared = this.outer(name);
    return predeclared === undefined ? fail(`name ${name} is not defined`) : predeclared;
  }
}

/** The names that assigning to `target` binds. */
export function namesOfTarget(target: Expression): string[] {
  if (target.kind === "identifier") return [target.name];
  if (target.kind === "parenthesized") return namesOfTarget(target.inner);
  const several = target.kind === "list" || target.kind === "tuple";
  return several ? target.items.flatMap(namesOfTarget) : [];
}

/** The names that a block binds, leaving out those of functions inside it. */
export function namesOfBlock(block: readonly Statement[]): string[] {
  return block.flatMap((statement) => {
    switch (statement.kind) {
      case "assignment":
        return namesOfTarget(statement.target);
      case "def":
        return [statement.name.name];
      case "for":
        return [...namesOfTarget(statement.target), ...namesOfBlock(statement.body)];
      case "if":
        return namesOfBlock([...statement.then, ...statement.otherwise]);
      case "load":
        return statement.symbols.map(({ local }) => local);
      default:
        return [];
    }
  });
}
