import { type Label, type Target } from "@deplark/bazel";
import {
  type Directive,
  labelsIn,
  type RuleDraft,
  type Schema,
  type Settings,
} from "@deplark/engine";
import { goPackageOf } from "../protos.ts";
import { findRulesGo } from "../rules-go.ts";
import { GENERATE_PROTO, GRPC_COMPILERS, PROTO_COMPILERS } from "../settings.ts";
import type { Place } from "./place.ts";

/** The `go_proto_library` rules that a directory lacks. */
export interface ProtoRules {
  readonly drafts: readonly (RuleDraft & { readonly importPath: string })[];
  /** The Go files that those rules and the existing ones generate, so that no rule should list them. */
  readonly generated: ReadonlySet<string>;
  /** Whether a rule that is alone in its directory also gets a `go_library` that embeds it. */
  readonly getsLibrary: boolean;
}

interface Unit {
  readonly target: Target;
  readonly schemas: readonly Schema[];
  readonly importPath: string;
}

const codeOf = ({ path }: Schema): string[] =>
  [".pb.go", "_grpc.pb.go"].map((ending) => path.replace(/\.proto$/, ending));

/** `gazelle:proto disable` is about all generated code. deplark's own `enable` is about one language. */
function isOn(settings: Settings): boolean {
  const mode = settings.findLast(
    ({ key, words, isShared }) => isShared && key === "enable" && words[0] === "proto",
  );
  return mode?.words[1] !== "false" && GENERATE_PROTO.get(settings) !== "false";
}

/** A flag that is repeated gives one compiler each time, so settings of one origin add up. */
function compilersOf(directive: Directive<string[]>, settings: Settings): string[] {
  const own = settings.filter(({ key }) => key === directive.spec.key);
  const { file, line } = own.at(-1)?.origin ?? {};
  const last = own.filter(({ origin }) => origin.file === file && origin.line === line);
  return directive.all(last).toReversed().flat();
}

export function draftProtoRules(place: Place): ProtoRules {
  const { project, directory, targets, rules } = place;
  const { view } = project;
  const settings = project.settings(directory);
  const mode = settings.findLast(({ key }) => key === "proto_mode")?.words[0] ?? "default";
  const units = (isOn(settings) ? targets : []).flatMap((target): Unit[] => {
    const schemas = target.kind === "alias" ? [] : view.schemasOf(target.label);
    const importPath =
      schemas.map(goPackageOf).findLast(Boolean) ?? project.importPathOf(directory);
    return schemas.length > 0 && importPath && target.attributes.srcs
      ? [{ target, schemas, importPath }]
      : [];
  });

  const served = new Set<Label>(
    targets
      .filter(({ label, attributes }) => attributes.importpath !== undefined || view.rule(label))
      .flatMap((target) => labelsIn(view.layout, target, ["proto", "protos"])),
  );
  const listed = new Set(rules.flatMap(({ sources }) => sources.map(({ path }) => path)));
  const generating = units.filter(
    ({ schemas }) => !schemas.flatMap(codeOf).some((path) => listed.has(path)),
  );
  const lacking = generating.filter(({ target }) => !served.has(target.label));
  const groups =
    mode === "file"
      ? [...new Set(lacking.map(({ importPath }) => importPath))].map((path) =>
          lacking.filter(({ importPath }) => importPath === path),
        )
      : lacking.map((unit) => [unit]);

  return {
    drafts: groups.flatMap((group) => draftOf(place, group)),
    generated: new Set(generating.flatMap(({ schemas }) => schemas.flatMap(codeOf))),
    getsLibrary: mode === "default" && units.length === 1,
  };
}

function draftOf(place: Place, units: readonly Unit[]): ProtoRules["drafts"] {
  const [first, second] = units;
  if (!first) return [];
  const { importPath } = first;
  const settings = place.project.settings(place.directory);
  const { repository } = findRulesGo(place.project.view.layout);
  const hasServices = units.some(({ schemas }) =>
    schemas.some(({ services }) => services.length > 0),
  );
  const configured = compilersOf(hasServices ? GRPC_COMPILERS : PROTO_COMPILERS, settings);
  const usual = hasServices
    ? ["go_proto", "go_grpc_v2"].map((name) => `${repository}//proto:${name}`)
    : [];
  const stem = second
    ? (/\w*$/.exec(importPath)?.[0] ?? "")
    : first.target.name.replace(/_proto$/, "");
  const labels = units.map(({ target }) => `:${target.name}`);
  const draft = {
    name: place.claim(`${stem}_go_proto`),
    kind: "go_proto_library",
    load: `${repository}//proto:def.bzl`,
    importPath,
    attributes: {
      ...(second ? { protos: labels } : { proto: labels[0] }),
      ...place.importAttributes(importPath),
      compilers: {
        ordered: (configured.length > 0 ? configured : usual).map((text) => ({ text })),
      },
    },
    visibility: place.visibilityOf(importPath),
  };
  return [draft];
}
