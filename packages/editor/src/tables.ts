import { EditError } from "./edit-error.ts";

/** What is known of attributes by their names, in the shape of buildozer's `-tables` file. */
export interface Tables {
  readonly IsListArg: Readonly<Record<string, boolean>>;
  readonly IsSortableListArg: Readonly<Record<string, boolean>>;
  /** By `kind.attribute`. */
  readonly SortableDenylist: Readonly<Record<string, boolean>>;
  readonly SortableAllowlist: Readonly<Record<string, boolean>>;
}

export function names(text: string): string[] {
  return text.trim().split(/\s+/);
}

function table(text: string): Record<string, boolean> {
  return Object.fromEntries(names(text).map((name) => [name, true]));
}

export const BUILDIFIER_TABLES: Tables = {
  IsListArg: {},
  IsSortableListArg: table(`
    cc_deps common_deps compile_deps configs constraints data default_visibility deps deps_java
    exported_deps exports filegroups files hdrs implementation_deps imports includes inherits
    javadeps lib_deps module_deps outs packages plugin_modules private_deps proto_deps protos pubs
    resources runtime_deps shared_deps similar_deps srcs swig_includes swigdeps tags test_data
    test_deps test_srcs test_tags tests to_start_extensions tools visibility`),
  SortableDenylist: table("cc_embed_data.srcs genrule.outs genrule.srcs"),
  SortableAllowlist: {},
};

/** Whether buildifier sorts this attribute of this kind of rule. */
export function isSortable(kind: string, attribute: string, tables = BUILDIFIER_TABLES): boolean {
  const key = `${kind}.${attribute}`;
  if (tables.SortableDenylist[key] === true) return false;
  return tables.IsSortableListArg[attribute] === true || tables.SortableAllowlist[key] === true;
}

/** Reads the text of a `-tables` file, whose entries win over those of `base`. */
export function parseTables(text: string, base: Tables | undefined): Tables {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw error instanceof SyntaxError ? new EditError(error.message) : error;
  }
  const entriesOf = (value: unknown, what: string): [string, unknown][] => {
    if (typeof value === "object" && value && !Array.isArray(value)) return Object.entries(value);
    throw new EditError(`${what} must be an object`);
  };
  const given = new Map(entriesOf(json, "the file"));
  const read = (name: keyof Tables): Record<string, boolean> => {
    const entries = entriesOf(given.get(name) ?? {}, name).map(([key, value]) => {
      if (typeof value === "boolean") return [key, value] as const;
      throw new EditError(`${name}.${key} must be true or false`);
    });
    return { ...base?.[name], ...Object.fromEntries(entries) };
  };
  return {
    IsListArg: read("IsListArg"),
    IsSortableListArg: read("IsSortableListArg"),
    SortableDenylist: read("SortableDenylist"),
    SortableAllowlist: read("SortableAllowlist"),
  };
}
