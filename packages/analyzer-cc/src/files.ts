const COMPILED = [".c", ".cc", ".cpp", ".cxx", ".c++", ".C", ".S"];
const HEADERS = [".h", ".hh", ".hpp", ".hxx", ".h++", ".H"];

/** Pieces of code that are included, but seldom compile by themselves. */
const FRAGMENTS = [".inc", ".inl", ".ipp", ".tcc", ".tpp", ".def"];

export const EXTENSIONS = [...COMPILED, ...HEADERS, ...FRAGMENTS];

const endsInOneOf = (endings: readonly string[]) => (path: string) =>
  endings.some((ending) => path.endsWith(ending));

export const isCompiled = endsInOneOf(COMPILED);
export const isHeader = endsInOneOf(HEADERS);
export const isCode = endsInOneOf(EXTENSIONS);

export function withoutEnding(path: string): string {
  return path.replace(/\.[^./]*$/, "");
}
