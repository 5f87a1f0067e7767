import type { Kind, Rule } from "@deplark/engine";

/** What a rule is to the OCaml compiler. A `namespace` is top-down, a `resolver` bottom-up. */
export type Role = "module" | "signature" | "library" | "namespace" | "resolver" | "program";

/** The attributes by which a module elects a bottom-up namespace. */
export const ELECTING = ["ns", "ns_resolver"];

/** The attributes that list what a library or a top-down namespace holds. */
export const MANIFEST = ["manifest", "modules", "submodules"];

const COMPILED = { deps: ["deps"], fixedDeps: ["open", ...ELECTING] };

// Only the deps of what is compiled are edited. All other lists give link order, which no source shows.
const ROLES: readonly (readonly [Role, Kind, readonly string[]])[] = [
  [
    "module",
    { ...COMPILED, srcs: ["struct", "src", "sig", "intf"] },
    ["ocaml_module", "ocaml_exec_module", "ppx_module"],
  ],
  ["signature", { ...COMPILED, srcs: ["src"] }, ["ocaml_signature", "ocaml_interface"]],
  [
    "library",
    { srcs: [], deps: [], fixedDeps: [...MANIFEST, "deps"], exports: [...MANIFEST, "deps"] },
    ["ocaml_library", "ocaml_archive", "ppx_library", "ppx_archive"],
  ],
  [
    "namespace",
    { srcs: [], deps: [], fixedDeps: MANIFEST },
    ["ocaml_ns_library", "ocaml_ns_archive", "ppx_ns_library", "ppx_ns_archive"],
  ],
  ["resolver", { srcs: [], deps: [] }, ["ocaml_ns", "ocaml_ns_resolver"]],
  [
    "program",
    { srcs: [], deps: [], fixedDeps: ["prologue", "main", "epilogue", "deps"], isLeaf: true },
    ["ocaml_binary", "ocaml_executable", "ocaml_test", "ppx_executable"],
  ],
];

export const KINDS: Readonly<Record<string, Kind>> = Object.fromEntries(
  ROLES.flatMap(([, kind, names]) => names.map((name) => [name, kind])),
);

const ROLE_OF = new Map(ROLES.flatMap(([role, , names]) => names.map((name) => [name, role])));

/** A kind that the configuration adds compiles the modules of its sources. */
export function roleOf({ kind }: Rule): Role {
  return ROLE_OF.get(kind.base) ?? "module";
}

export function isCompiled(rule: Rule): boolean {
  return roleOf(rule) === "module" || roleOf(rule) === "signature";
}

/** Whether a rule is of OBazl, where each target is one module. */
export function isSingleModule({ kind }: Rule): boolean {
  return ROLE_OF.has(kind.base);
}
