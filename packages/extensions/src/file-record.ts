import type { Value } from "@deplark/interpreter";
import type { Protos, ReadText } from "./proto/protos.ts";
import { record } from "./record.ts";

export function fileRecord(path: string, read: ReadText, protos: Protos): Value {
  // A pattern written for one kind of line end would silently find no imports under another.
  const text = (): Value => read(path)?.replace(/\r\n?/g, "\n") ?? null;
  const proto = (): Value => (path.endsWith(".proto") ? protos.record(path) : null);
  return record("file", { path }, { text, proto });
}
