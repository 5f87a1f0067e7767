import { baseName } from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule, type Schema } from "@deplark/engine";
import { qualify } from "./names.ts";

/** The top-level classes that a Protobuf or gRPC library generates, each with its `.proto` file. */
export function protoClasses(view: LanguageView, { kind, target }: Rule): [string, string][] {
  const hasServices = kind.base === "java_grpc_library";
  const hasMessages = !hasServices || target.attributes.protos != null;
  // With `protos`, the `deps` are Java libraries, which have no schemas.
  const schemas = labelsIn(view.layout, target, kind.srcs).flatMap((each) => view.schemasOf(each));
  return schemas.flatMap((schema) =>
    [
      ...(hasMessages ? messageClasses(schema) : []),
      ...(hasServices ? schema.services.map((name) => `${name}Grpc`) : []),
    ].map((name): [string, string] => [
      qualify(schema.options.java_package ?? schema.package, name),
      schema.path,
    ]),
  );
}

function messageClasses({ path, edition, options, types, services }: Schema): string[] {
  // Edition 2024 gives each type a file of its own, and the outer class another name.
  const isRecent = Number(edition) >= 2024;
  const separate =
    isRecent || options.java_multiple_files === "true"
      ? types.flatMap((name) => [name, `${name}OrBuilder`])
      : [];
  if (options.java_outer_classname) return [options.java_outer_classname, ...separate];
  const outer = baseName(path)
    .replace(/\.[^.]*$/, "")
    .replace(/(?<![a-zA-Z])[a-z]/g, (letter) => letter.toUpperCase())
    .replace(/[^a-zA-Z\d]/g, "");
  if (isRecent) return [`${outer}Proto`, ...separate];
  // protoc adds the suffix if any type has the name, even a nested one, which a schema does not list.
  const isTaken = types.includes(outer) || services.includes(outer);
  return [...(isTaken ? [] : [outer]), `${outer}OuterClass`, ...separate];
}
