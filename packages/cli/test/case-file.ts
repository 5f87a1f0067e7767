// The format of fixtures/cases. docs/development.md describes it.
import type { Files } from "./sandbox.ts";

export interface Case {
  args: string[];
  exit: number;
  says: string[];
  never: string[];
  before: Files;
  /** Only the files that change. */
  after: Files;
}

export function parseCase(text: string): Case {
  const [header = "", ...parts] = text.split(/^-- (.+) --\n/m);
  const values = (key: string) =>
    [...header.matchAll(new RegExp(`^${key}: (.*)$`, "gm"))].map(([, value = ""]) => value);
  const encodings = new Map(
    values("encoding").map((value) => value.split(" ") as [string, string]),
  );

  const [before, after]: [Files, Files] = [{}, {}];
  for (let index = 0; index < parts.length; index += 2) {
    const [title = "", body = ""] = parts.slice(index);
    const path = title.replace(/^want /, "");
    const content = values("crlf").includes(path) ? body.replaceAll("\n", "\r\n") : body;
    (path === title ? before : after)[path] = encode(content, encodings.get(path));
  }
  const words = values("args")
    .join(" ")
    .matchAll(/'([^']*)'|\S+/g);
  return {
    args: [...words].map(([word, quoted]) => quoted ?? word),
    exit: Number(values("exit")[0] ?? 0),
    says: values("says"),
    never: values("never"),
    before,
    after,
  };
}

function encode(text: string, encoding: string | undefined): Buffer {
  if (encoding === "utf-8-sig") return Buffer.from(`\ufeff${text}`);
  if (encoding === "utf-16") return Buffer.from(`\ufeff${text}`, "utf16le");
  if (encoding === "utf-16-be") return Buffer.from(`\ufeff${text}`, "utf16le").swap16();
  return Buffer.from(text, encoding === "latin-1" ? "latin1" : "utf8");
}
