import { errorAt, withLineFeeds } from "@deplark/bazel";
import { closure } from "@deplark/engine";
import protobuf, { type ReflectionObject } from "protobufjs";
import { SourceFault } from "../source-fault.ts";
import { respell } from "./respell.ts";

export interface ProtoFile {
  readonly path: string;
  readonly package: string;
  readonly imports: readonly string[];
  /**
   * The objects that hold the file's options. Options before the `package` statement are on the
   * root, and the rest are on the package.
   */
  readonly scopes: readonly ReflectionObject[];
  /** What the file declares at its top level. */
  readonly declarations: readonly ReflectionObject[];
  /** Every declaration, however deep, by its full name. */
  readonly byName: ReadonlyMap<string, ReflectionObject>;
}

export function fullNameOf(declaration: ReflectionObject): string {
  return declaration.fullName.replace(/^\./, "");
}

/** The declarations in the body of another. The values of an enum are not included. */
export function membersOf(parent: ReflectionObject): ReflectionObject[] {
  return [
    // protobufjs copies an extension into the message that it extends.
    ...(parent instanceof protobuf.Type ? parent.fieldsArray.filter((f) => !f.declaringField) : []),
    ...(parent instanceof protobuf.Service ? parent.methodsArray : []),
    ...(parent instanceof protobuf.Namespace ? parent.nestedArray : []),
  ];
}

export function parseProto(path: string, text: string): ProtoFile {
  const parsed = parse(path, text);
  const scope = parsed.package ? parsed.root.define(parsed.package) : parsed.root;
  // Options may come before the package statement too.
  const scopes = [...new Set([parsed.root, scope])];
  const declarations = scopes
    .flatMap(membersOf)
    .filter((member) => member.constructor !== protobuf.Namespace);
  const all = closure(declarations, membersOf);
  return {
    path,
    package: parsed.package ?? "",
    imports: [...(parsed.imports ?? []), ...(parsed.weakImports ?? [])],
    scopes,
    declarations,
    byName: new Map([...all].map((each) => [fullNameOf(each), each])),
  };
}

function parse(path: string, text: string): protobuf.IParserResult {
  try {
    return protobuf.parse(respell(withLineFeeds(text)), {
      keepCase: true,
      alternateCommentMode: true,
    });
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const [, cause = error.message, line = 1] = /^(.*) \(line (\d+)\)$/s.exec(error.message) ?? [];
    const location = { file: path, line: Number(line), column: 1 };
    throw new SourceFault(errorAt(location, "syntax", `cannot parse it as Protobuf: ${cause}`));
  }
}
