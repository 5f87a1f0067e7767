import { labelsIn, type LanguageView, type RuleDraft } from "@deplark/engine";
import { GENERATOR } from "../protos.ts";
import { GENERATE_PROTO, PROTO_CONVENTION } from "../settings.ts";
import { styleOf } from "./style.ts";

/** With `python_generate_proto`, drafts a `py_proto_library` for each `proto_library` that has none. */
export function draftProtoRules(view: LanguageView, pkg: string): RuleDraft[] {
  const settings = view.settings(pkg);
  if (!GENERATE_PROTO.get(settings)) return [];
  const targets = view.package(pkg)?.targets ?? [];
  const served = targets
    .filter(({ kind }) => GENERATOR.test(kind))
    .flatMap((target) => labelsIn(view.layout, target, ["deps", "protos"]));
  const repository =
    view.layout.root.bazelDeps.get("protobuf")?.repository ?? "com_google_protobuf";
  const template = PROTO_CONVENTION.get(settings) ?? "$proto_name$_py_pb2";
  const { visibility } = styleOf(view, pkg);

  return targets
    .filter(({ kind, label }) => kind === "proto_library" && !served.includes(label))
    .map(({ name }) => ({
      name: template.replaceAll("$proto_name$", () => name.replace(/_proto$/, "")),
      kind: "py_proto_library",
      load: `@${repository}//bazel:py_proto_library.bzl`,
      attributes: { deps: [`:${name}`] },
      ...(visibility.length > 0 && { visibility }),
    }))
    .filter((draft) => !targets.some(({ name }) => name === draft.name));
}
