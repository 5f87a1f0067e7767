import type { Position } from "@deplark/engine";
import type { ModuleImport } from "./facts.ts";
import {
  APPLY,
  type Binding,
  isTypeKey,
  type Item,
  type Key,
  type Path,
  type Term,
} from "./outline.ts";
import {
  constrained,
  deferred,
  functorTo,
  memberOf,
  type Module,
  moduleOf,
  opaque,
  type Origin,
  type Shape,
} from "./shape.ts";

/** What a file sees before its first line. */
export interface Surroundings {
  /** The module of a name that the file does not bind. */
  lookUp(name: string): Module;
  readonly opened: readonly Module[];
  /** Whether `module A = B` needs no dep on `B`, as under `-no-alias-deps`. */
  readonly hasWeakAliases: boolean;
}

/** The names in force at some place. The innermost come first. */
interface Scope {
  readonly module: Module;
  readonly outer: Scope | undefined;
}

type Use = ModuleImport["use"];

const STRENGTH: readonly Use[] = ["alias", "payload", "code"];

function strengthOf({ use, behind }: ModuleImport): number {
  return STRENGTH.indexOf(use) * 2 + (behind === undefined ? 1 : 0);
}

/** The modules that a file takes from outside, each at the first of its surest uses. */
export function importsOf(outline: readonly Item[], surroundings: Surroundings): ModuleImport[] {
  const imports = new Map<string, ModuleImport>();
  new Evaluator(surroundings, (found) => {
    const id = found.target ?? found.specifier;
    const known = imports.get(id);
    if (!known || strengthOf(found) > strengthOf(known)) imports.set(id, found);
  }).file(outline);
  return [...imports.values()].sort((a, b) => a.line - b.line || a.column - b.column);
}

/** What a file offers to others. */
export function exportsOf(outline: readonly Item[], surroundings: Surroundings): Module {
  return new Evaluator(surroundings, undefined).file(outline);
}

function bind(key: Key, module: Module, outer: Scope | undefined): Scope {
  return { module: moduleOf({ members: new Map([[key, module]]) }), outer };
}

/** Follows OCaml's scoping through an outline. With no one to report to, it skips all mere uses. */
class Evaluator {
  private use: Use = "code";
  /** Of the latest path. */
  private position: Position = { line: 1, column: 1 };
  private readonly matched = new Set<Shape>();

  constructor(
    private readonly surroundings: Surroundings,
    private readonly report: ((found: ModuleImport) => void) | undefined,
  ) {}

  file(outline: readonly Item[]): Module {
    let scope: Scope | undefined;
    for (const module of this.surroundings.opened) scope = { module, outer: scope };
    return this.body(outline, scope);
  }

  private body(items: readonly Item[], outer: Scope | undefined): Module {
    const members = new Map<Key, Module>();
    let hidden: Shape["hidden"];
    let scope = outer;
    for (const item of items) {
      if (item.kind === "bind" || item.kind === "substitute") {
        const module = this.bound(item.term, scope);
        scope = bind(item.key, module, scope);
        if (item.kind === "bind") members.set(item.key, module);
      } else if (item.kind === "recursive") {
        for (const [key, module] of this.recursive(item.bindings, scope)) {
          scope = bind(key, module, scope);
          members.set(key, module);
        }
      } else if (item.kind === "open" || item.kind === "include") {
        const module = this.term(item.term, scope);
        scope = { module, outer: scope };
        if (item.kind === "open") continue;
        for (const [key, member] of module.shape().members) members.set(key, member);
        hidden ??= module.shape().hidden;
      } else if (this.report) {
        this.visit(item, scope);
      }
    }
    return moduleOf({ members, hidden });
  }

  private visit(item: Item, scope: Scope | undefined): void {
    const { use } = this;
    if (item.kind === "payload") this.use = "payload";
    if ("items" in item) this.body(item.items, scope);
    else if ("term" in item) this.term(item.term, scope);
    this.use = use;
  }

  /** A weak alias leaves the dep on its module to whoever goes through the alias. */
  private bound(term: Term, scope: Scope | undefined): Module {
    if (term.kind !== "path" || term.steps.some(isTypeKey)) return this.term(term, scope);
    return this.path(term, scope, this.surroundings.hasWeakAliases);
  }

  private recursive(bindings: readonly Binding[], outer: Scope | undefined): [Key, Module][] {
    const silent = new Evaluator(this.surroundings, undefined);
    let scope = outer;
    const modules = bindings.map(({ key, term }): [Key, Module] => {
      return [key, deferred(key, () => silent.term(term, scope))];
    });
    for (const [key, module] of modules) scope = bind(key, module, scope);
    if (this.report) for (const { term } of bindings) this.term(term, scope);
    return modules;
  }

  private term(term: Term, scope: Scope | undefined): Module {
    switch (term.kind) {
      case "path":
        return this.path(term, scope, false);
      case "body":
        return this.body(term.items, scope);
      case "functor": {
        const { key, term: type } = term.parameter;
        return functorTo(this.term(term.body, bind(key, this.term(type, scope), scope)));
      }
      case "apply": {
        const functor = this.term(term.functor, scope);
        return deferred("a functor's result", () => memberOf(functor, APPLY));
      }
      case "with": {
        const base = this.term(term.base, scope);
        return constrained(base, term.steps, term.value && this.term(term.value, scope));
      }
      case "beside": {
        const module = this.term(term.term, scope);
        if (this.report) this.body(term.items, scope);
        return module;
      }
      case "matched": {
        const module = this.term(term.term, scope);
        if (this.report) this.match(module);
        return module;
      }
      case "opaque":
        return opaque(term.description);
    }
  }

  /** Only the type checker knows which submodules it looks into, so the dep on each may be needed. */
  private match(module: Module): void {
    const pending = [module];
    for (const { shape } of pending) {
      if (this.matched.has(shape())) continue;
      this.matched.add(shape());
      for (const member of shape().members.values()) {
        const { origin } = member;
        if (origin?.target && !origin.isPassedOn) this.note(origin, this.position, "alias");
        pending.push(member);
      }
    }
  }

  private path(path: Path, scope: Scope | undefined, isWeak: boolean): Module {
    const [head = "", ...steps] = path.steps;
    const found = this.find(head, scope);
    let { module, behind } = found;
    this.position = path;
    if (this.report && module.mayBeAbsent) {
      // The name may then mean what it did before.
      const { use } = this;
      this.use = "alias";
      this.path(path, found.outer, false);
      this.use = use;
    }
    for (const step of steps) {
      this.note(module.origin, path, this.use, behind);
      [module, behind] = [memberOf(module, step), undefined];
    }
    this.note(module.origin, path, isWeak ? "alias" : this.use, behind);
    const { shape, origin } = module;
    if (!origin) return { shape };
    const { specifier, target = origin.unit, isPassedOn } = origin;
    return { shape, origin: { specifier, target, isPassedOn: isPassedOn || !isWeak } };
  }

  private find(
    key: Key,
    innermost: Scope | undefined,
  ): { module: Module; behind?: string; outer?: Scope } {
    let behind: string | undefined;
    for (let scope = innermost; scope; scope = scope.outer) {
      const { members, hidden } = scope.module.shape();
      const module = members.get(key);
      if (module) return { module, outer: scope.outer };
      if (hidden !== key) behind ??= hidden;
    }
    if (isTypeKey(key)) return { module: opaque(behind ?? `the module ${key}`) };
    return { module: this.surroundings.lookUp(key), behind };
  }

  private note(origin: Origin | undefined, at: Position, use: Use, behind?: string): void {
    if (!origin) return;
    const { specifier, target, isPassedOn } = origin;
    const { line, column } = at;
    this.report?.({ specifier, target, line, column, use: isPassedOn ? "alias" : use, behind });
  }
}
