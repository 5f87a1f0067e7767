import { type Label, lazy } from "@deplark/bazel";
import { APPLY, type Key } from "./outline.ts";

/** What a module or a module type holds, as far as modules go. */
export interface Shape {
  /** Its submodules and module types. A functor has its result under `APPLY`. */
  readonly members: ReadonlyMap<Key, Module>;
  /** If it may hold more than is known, the module or construct that hides the rest. */
  readonly hidden?: string;
  /** Set in the standard library, where whatever is not listed has no submodules. */
  readonly isStandard?: boolean;
}

export interface Module {
  /** Worked out when first needed, as it may take reading another file. */
  readonly shape: () => Shape;
  /** What using it makes a file depend on, if naming the way to it has not done so already. */
  readonly origin?: Origin;
  /** Set on a submodule that a preprocessor may leave out. */
  readonly mayBeAbsent?: boolean;
}

export interface Origin {
  readonly specifier: string;
  /** Its rule, if it is not to be found by its name. */
  readonly target?: Label;
  /** The rule that its name means, which a weak alias passes on to files that see other names. */
  readonly unit?: Label;
  /** Set behind an ordinary alias, whose own file has the dep and passes it on. */
  readonly isPassedOn?: boolean;
}

export function moduleOf(shape: Shape): Module {
  return { shape: () => shape };
}

export function opaque(description: string): Module {
  return moduleOf({ members: new Map(), hidden: description });
}

export function memberOf(module: Module, key: Key): Module {
  const { members, hidden, isStandard } = module.shape();
  const missing = (): Module =>
    isStandard ? moduleOf({ members: new Map(), isStandard }) : opaque(hidden ?? key);
  return members.get(key) ?? missing();
}

export function functorTo(result: Module): Module {
  return moduleOf({ members: new Map([[APPLY, result]]) });
}

const provisionalShapes = new WeakMap<Shape, Shape>();

/** A module as it is before a preprocessor has decided which of its submodules there are. */
export function provisional(module: Module): Module {
  const shape = (): Shape => {
    const written = module.shape();
    const known = provisionalShapes.get(written);
    if (known) return known;
    const members = [...written.members].map(([key, member]): [Key, Module] => {
      return [key, { ...provisional(member), mayBeAbsent: true }];
    });
    const made = { ...written, members: new Map(members) };
    provisionalShapes.set(written, made).set(made, made);
    return made;
  };
  return { ...module, shape };
}

/** A signature with the member at a path replaced, or without a value taken out. */
export function constrained(base: Module, [key, ...rest]: readonly Key[], value?: Module): Module {
  if (key === undefined) return base;
  const shape = lazy((): Shape => {
    const members = new Map(base.shape().members);
    const member = rest.length > 0 ? constrained(memberOf(base, key), rest, value) : value;
    if (member) members.set(key, member);
    else members.delete(key);
    return { ...base.shape(), members };
  });
  return { shape };
}

/** A module that is worked out on demand, and is opaque to a cycle that leads back to it. */
export function deferred(name: string, compute: () => Module): Module {
  let shape: Shape | undefined;
  let isBusy = false;
  return {
    shape() {
      if (shape || isBusy) return shape ?? opaque(name).shape();
      isBusy = true;
      try {
        return (shape = compute().shape());
      } finally {
        isBusy = false;
      }
    },
  };
}
