import { ancestorsOf, memoize, parentPath, resolvePath } from "@deplark/bazel";
import type { Value } from "@deplark/interpreter";
import type { ReflectionObject } from "protobufjs";
import { parseProto, type ProtoFile } from "./parse-proto.ts";
import { protoRecord } from "./proto-record.ts";

/** Returns `undefined` for a file that is not on disk, or that the script may not see. */
export type ReadText = (path: string) => string | undefined;

/** Parses `.proto` files when they are first asked for, and finds names across their imports. */
export class Protos {
  constructor(private readonly read: ReadText) {}

  private readonly parse = memoize((path: string): ProtoFile | undefined => {
    const text = this.read(path);
    return text === undefined ? undefined : parseProto(path, text);
  });

  record(path: string): Value {
    const file = this.parse(path);
    return file ? protoRecord(file, (from, name) => this.find(from, name)) : null;
  }

  /** An import is sought from the root, then from each directory on the way to its importer. */
  private readonly importsOf = memoize((file: ProtoFile): ProtoFile[] => {
    const roots = [...ancestorsOf(parentPath(file.path))].reverse();
    return file.imports.flatMap((imported) => {
      for (const root of imported.endsWith(".proto") ? roots : []) {
        const path = resolvePath(root, imported);
        const found = path === undefined ? undefined : this.parse(path);
        if (found) return [found];
      }
      return [];
    });
  });

  private find(from: ProtoFile, fullName: string): [ProtoFile, ReflectionObject] | undefined {
    const files = new Set([from]);
    for (const file of files) {
      const declaration = file.byName.get(fullName);
      if (declaration) return [file, declaration];
      for (const imported of this.importsOf(file)) files.add(imported);
    }
    return undefined;
  }
}
