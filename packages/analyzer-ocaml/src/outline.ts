// What is left of an OCaml file when everything but its module language is taken away.
// Structures and signatures share one form, as do modules and module types.
import type { Position } from "@deplark/engine";

/** The name of a module, or what `typeKey` makes of the name of a module type. */
export type Key = string;

/** Modules and module types have separate names, so `S` may be both. */
export function typeKey(name: string): Key {
  return `type ${name}`;
}

export function isTypeKey(key: Key): boolean {
  return key.startsWith("type ");
}

/** The step of a path that applies a functor, as in `Set.Make(X).t`. */
export const APPLY: Key = "()";

export interface Path extends Position {
  readonly kind: "path";
  readonly steps: readonly Key[];
}

export type Term =
  | Path
  | { readonly kind: "body"; readonly items: readonly Item[] }
  | { readonly kind: "functor"; readonly parameter: Binding; readonly body: Term }
  | { readonly kind: "apply"; readonly functor: Term }
  /** `S with module A.B = X`. Without a value, the member is taken out, as `:=` does. */
  | {
      readonly kind: "with";
      readonly base: Term;
      readonly steps: readonly Key[];
      readonly value?: Term;
    }
  /** A module that is checked against a signature, which may look into any of its submodules. */
  | { readonly kind: "matched"; readonly term: Term }
  /** A term, and further code inside it that has no bearing on what it holds. */
  | { readonly kind: "beside"; readonly term: Term; readonly items: readonly Item[] }
  /** Only the type checker or a preprocessor knows what it holds. */
  | { readonly kind: "opaque"; readonly description: string };

export interface Binding {
  readonly key: Key;
  readonly term: Term;
}

export type Item =
  | { readonly kind: "use" | "open" | "include"; readonly term: Term }
  /** `substitute` is `module M := X`, which the rest of a signature sees but its users do not. */
  | ({ readonly kind: "bind" | "substitute" } & Binding)
  | { readonly kind: "recursive"; readonly bindings: readonly Binding[] }
  /** What a scope binds ends with it. A payload is the scope of an attribute or an extension. */
  | { readonly kind: "scope" | "payload"; readonly items: readonly Item[] };
