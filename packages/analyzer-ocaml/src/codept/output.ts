import { stripVTControlCharacters } from "node:util";

/** How one run of codept ended. */
export interface Run {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export type Output =
  | { readonly kind: "failed"; readonly reason: string }
  | {
      readonly kind: "answered";
      /** For each file whose answer is exact, the paths of the modules that it uses. */
      readonly deps: ReadonlyMap<string, readonly (readonly string[])[]>;
      /** For each other file, what went wrong. */
      readonly faults: ReadonlyMap<string, string>;
      /** The files for which it says that it may have listed too much. */
      readonly generous: ReadonlySet<string>;
    };

/** The messages after which `-k` makes codept guess. */
const FAULTS: readonly (readonly [RegExp, string])[] = [
  [/Syntax error|Lexer error|Approximate parsing/, "it could not parse the file"],
  [/Solver failure/, "it found a cycle at or below the file"],
  [/^\[Error\]/, "it reported an error in the file"],
];

/** Reads the answer for some files. The exit status says little, so all else is checked too. */
export function readOutput({ status, stdout, stderr }: Run, files: readonly string[]): Output {
  const messages = stripVTControlCharacters(stderr).split(/^(?=\[|Fatal error)/m);
  const answers = status === 0 ? parseAnswers(stdout) : undefined;
  if (!answers) {
    const said = messages.at(-1)?.replace(/\s+/g, " ").trim().slice(0, 200);
    const reason = status === 0 ? "it gave no answer" : "it crashed";
    return { kind: "failed", reason: said ? `${reason} (${said})` : reason };
  }

  const given = new Set(files);
  const faults = new Map(
    files.filter((file) => !answers.has(file)).map((file) => [file, "it left the file out"]),
  );
  const namedIn = (message: string): string[] =>
    (message.match(/[\w/-]+\.mli?\b/g) ?? []).filter((file) => given.has(file));
  for (const message of messages) {
    const reason = FAULTS.find(([pattern]) => pattern.test(message))?.[1];
    if (reason === undefined) continue;
    const named = namedIn(message);
    if (named.length === 0) return { kind: "failed", reason };
    for (const file of named) if (!faults.has(file)) faults.set(file, reason);
  }
  return {
    kind: "answered",
    deps: new Map([...answers].filter(([file]) => !faults.has(file))),
    faults,
    generous: new Set(
      messages.filter((each) => /ambiguous|first-class/.test(each)).flatMap(namedIn),
    ),
  };
}

function parseAnswers(stdout: string): Map<string, string[][]> | undefined {
  let json: unknown;
  try {
    json = JSON.parse(stdout);
  } catch {
    return undefined;
  }
  const entries = field(json, "dependencies") ?? (field(json, "version") ? [] : undefined);
  if (!Array.isArray(entries)) return undefined;
  const answers = new Map<string, string[][]>();
  for (const entry of entries) {
    const [file, deps] = [field(entry, "file"), field(entry, "deps") ?? []];
    if (typeof file !== "string" || !Array.isArray(deps) || !deps.every(isPath)) return undefined;
    answers.set(file, deps);
  }
  return answers;
}

function field(value: unknown, key: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, key) : undefined;
}

function isPath(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((step) => typeof step === "string");
}
