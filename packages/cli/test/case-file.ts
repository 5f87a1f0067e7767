// The format of fixtures/cases. CONTRIBUTING.md describes it.

export interface Case {
  args: string[];
  exit: number;
  says: RegExp[];
  never: RegExp[];
  before: Record<string, Buffer>;
  /** Only the files that change. */
  after: Record<string, Buffer>;
}

/** Files by path, as Latin-1 so that equal strings mean equal bytes. */
export type Snapshot = Record<string, string>;

interface Section {
  path: string;
  isWanted: boolean;
  body: string;
}

export function parseCase(text: string): Case {
  const { header, sections } = split(text);
  const files = (isWanted: boolean) =>
    Object.fromEntries(
      sections
        .filter((section) => section.isWanted === isWanted)
        .map(({ path, body }) => [path, encode(header, path, body)]),
    );
  const words = values(header, "args")
    .join(" ")
    .matchAll(/'([^']*)'|\S+/g);
  return {
    args: [...words].map(([word, quoted]) => quoted ?? word),
    exit: Number(values(header, "exit")[0] ?? 0),
    says: values(header, "says").map(compilePattern),
    never: values(header, "never").map(compilePattern),
    before: files(false),
    after: files(true),
  };
}

/** The whole workspace as a case wants it, given the workspace before the run. */
export function wantedSnapshot({ after }: Case, before: Snapshot): Snapshot {
  const changed = Object.entries(after).map(([path, bytes]) => [path, bytes.toString("latin1")]);
  return { ...before, ...Object.fromEntries(changed) };
}

/**
 * Rewrites the `want` sections of a case to describe a run that turned `before` into `after`.
 * The header and the other sections stay as they are, and new sections go at the end.
 * Throws if the format cannot describe the result.
 */
export function rewriteCase(text: string, before: Snapshot, after: Snapshot): string {
  const { header, sections } = split(text);
  const wanted = wantedSnapshot(parseCase(text), before);
  const wrong = Object.keys({ ...wanted, ...after }).filter((path) => wanted[path] !== after[path]);

  for (const path of wrong.sort()) {
    const index = sections.findIndex((section) => section.isWanted && section.path === path);
    const content = after[path];
    if (content === before[path]) {
      sections.splice(index, 1);
      continue;
    }
    if (content === undefined) throw new Error(`a case cannot say that ${path} is deleted`);
    const bytes = Buffer.from(content, "latin1");
    const body = decode(header, path, bytes);
    if (!encode(header, path, body).equals(bytes)) {
      throw new Error(`${path} lacks the encoding or the line ends that the case's header gives`);
    }
    if (/[^\n]$/.test(body) || TITLE.test(body)) {
      throw new Error(`a case cannot hold ${path}: it has no final newline, or a "-- … --" line`);
    }
    sections[index < 0 ? sections.length : index] = { path, isWanted: true, body };
  }

  if (sections.slice(0, -1).some(({ body }) => /[^\n]$/.test(body))) {
    throw new Error("the case needs a final newline before a section can be added to it");
  }
  const printed = sections.map(({ path, isWanted, body }) => {
    return `-- ${isWanted ? "want " : ""}${path} --\n${body}`;
  });
  return header + printed.join("");
}

const TITLE = /^-- (.+) --\n/m;

function split(text: string): { header: string; sections: Section[] } {
  const [header = "", ...parts] = text.split(TITLE);
  const sections: Section[] = [];
  for (let index = 0; index < parts.length; index += 2) {
    const [title = "", body = ""] = parts.slice(index);
    const path = title.replace(/^want /, "");
    sections.push({ path, isWanted: path !== title, body });
  }
  return { header, sections };
}

function values(header: string, key: string): string[] {
  return [...header.matchAll(new RegExp(`^${key}: (.*)$`, "gm"))].map(([, value = ""]) => value);
}

const PYTHON_ANCHORS: Record<string, string> = { "\\A": "(?<![^])", "\\Z": "(?![^])" };

/** A JavaScript expression that may also use Python's `\A`, `\Z` and leading flags, as in `(?s)`. */
function compilePattern(pattern: string): RegExp {
  const [prefix = "", flags = ""] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const source = pattern
    .slice(prefix.length)
    .replace(/\\./g, (escape) => PYTHON_ANCHORS[escape] ?? escape);
  return new RegExp(source, flags);
}

function encodingOf(header: string, path: string): string | undefined {
  const pairs = values(header, "encoding").map((value) => value.split(" "));
  return pairs.find(([name]) => name === path)?.[1];
}

function encode(header: string, path: string, body: string): Buffer {
  const text = values(header, "crlf").includes(path) ? body.replaceAll("\n", "\r\n") : body;
  const encoding = encodingOf(header, path);
  if (encoding === "utf-8-sig") return Buffer.from(`\ufeff${text}`);
  if (encoding === "utf-16") return Buffer.from(`\ufeff${text}`, "utf16le");
  if (encoding === "utf-16-be") return Buffer.from(`\ufeff${text}`, "utf16le").swap16();
  return Buffer.from(text, encoding === "latin-1" ? "latin1" : "utf8");
}

function decode(header: string, path: string, bytes: Buffer): string {
  const text = decodeBytes(bytes, encodingOf(header, path));
  return values(header, "crlf").includes(path) ? text.replaceAll("\r\n", "\n") : text;
}

function decodeBytes(bytes: Buffer, encoding: string | undefined): string {
  // TextDecoder drops the byte order mark that `encode` adds.
  if (encoding === "utf-8-sig") return new TextDecoder("utf-8").decode(bytes);
  if (encoding === "utf-16") return new TextDecoder("utf-16le").decode(bytes);
  if (encoding === "utf-16-be") return new TextDecoder("utf-16be").decode(bytes);
  return bytes.toString(encoding === "latin-1" ? "latin1" : "utf8");
}
