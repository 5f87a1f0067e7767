import { type Label, stringsOfAttribute, type Target } from "@deplark/bazel";
import {
  type Directive,
  type DraftValue,
  type Extension,
  labelsIn,
  type RuleDraft,
  type Schema,
  type Settings,
} from "@deplark/engine";
import { goPackageOf } from "../protos.ts";
import { findRulesGo } from "../rules-go.ts";
import { GENERATE_PROTO, GRPC_COMPILERS, PROTO_COMPILERS } from "../settings.ts";
import type { Place } from "./place.ts";

/** The `go_proto_library` rules that a directory lacks, and what those that it has gain. */
export interface ProtoRules {
  readonly drafts: readonly (RuleDraft & { readonly importPath: string })[];
  readonly extended: readonly Extension[];
  /** The Go files that all these rules generate, so that no rule should list them. */
  readonly generated: ReadonlySet<string>;
  /** Whether a rule that is alone in its directory also gets a `go_library` that embeds it. */
  readonly getsLibrary: boolean;
}

/** A `proto_library`, with the import path of its Go code. */
interface Unit {
  readonly target: Target;
  readonly schemas: readonly Schema[];
  readonly importPath: string;
}

const codeOf = ({ schemas }: Unit): string[] =>
  schemas.flatMap(({ path }) =>
    [".pb.go", "_grpc.pb.go"].map((ending) => path.replace(/\.proto$/, ending)),
  );

const labelsOf = (units: readonly Unit[]): string[] => units.map(({ target }) => `:${target.name}`);

export function draftProtoRules(place: Place): ProtoRules {
  const { project, directory, targets, rules } = place;
  const { view } = project;
  const settings = project.settings(directory);
  const mode = settings.findLast(({ key }) => key === "proto_mode")?.words[0] ?? "default";
  const units = isOn(settings) ? targets.flatMap((target) => unitOf(place, target)) : [];
  const protosOf = (target: Target): Label[] => labelsIn(view.layout, target, ["proto", "protos"]);
  const generators = targets.filter(
    ({ label, attributes }) => attributes.importpath ?? view.rule(label),
  );

  // Code that is checked in and listed is not generated a second time.
  const listed = new Set(rules.flatMap(({ sources }) => sources.map(({ path }) => path)));
  const generating = units.filter((unit) => !codeOf(unit).some((path) => listed.has(path)));
  let lacking = generating.filter(
    ({ target }) => !generators.flatMap(protosOf).includes(target.label),
  );

  const extended = rules
    .filter(({ kind }) => kind.base === "go_proto_library")
    .map((rule): Extension => {
      const { importpath, protos, compiler } = rule.target.attributes;
      const joining = lacking.filter(({ importPath }) => protos && importPath === importpath);
      lacking = lacking.filter((unit) => !joining.includes(unit));
      const own = units.filter(({ target }) => protosOf(rule.target).includes(target.label));
      // Another rule over the same files may be there to generate their services.
      const isAlone = generators.every(
        (other) =>
          other === rule.target ||
          !own.some(({ target }) => protosOf(other).includes(target.label)),
      );
      const compilers =
        isAlone && own.length > 0 && !compiler
          ? compilersOf(place, [...own, ...joining])
          : undefined;
      return { rule, attributes: { protos: labelsOf(joining), compilers } };
    });

  const keyOf = ({ importPath, target }: Unit): string =>
    mode === "file" ? importPath : target.name;
  return {
    drafts: [...new Set(lacking.map(keyOf))].flatMap((key) =>
      draftOf(
        place,
        lacking.filter((unit) => keyOf(unit) === key),
      ),
    ),
    extended,
    generated: new Set(generating.flatMap(codeOf)),
    getsLibrary: mode === "default" && units.length === 1,
  };
}

/** `gazelle:proto disable` is about all generated code. deplark's own `enable` is about one language. */
function isOn(settings: Settings): boolean {
  const mode = settings.findLast(
    ({ key, words, isShared }) => isShared && key === "enable" && words[0] === "proto",
  );
  return mode?.words[1] !== "false" && GENERATE_PROTO.get(settings) !== "false";
}

function unitOf({ project, directory, site }: Place, target: Target): Unit[] {
  const hasSources = stringsOfAttribute(target.attributes.srcs).length > 0;
  const all = hasSources ? project.view.schemasOf(target.label) : [];
  const schemas = all.filter(({ path }) => !site.isExcluded(path));
  if (schemas.length === 0) return [];
  const importPath = schemas.map(goPackageOf).findLast(Boolean) ?? project.importPathOf(directory);
  return importPath ? [{ target, schemas, importPath }] : [];
}

function compilersOf({ project, directory }: Place, units: readonly Unit[]): DraftValue {
  const { repository } = findRulesGo(project.view.layout);
  const hasServices = units.some(({ schemas }) =>
    schemas.some(({ services }) => services.length > 0),
  );
  const configured = lastGiven(
    hasServices ? GRPC_COMPILERS : PROTO_COMPILERS,
    project.settings(directory),
  );
  const usual = hasServices
    ? ["go_proto", "go_grpc_v2"].map((name) => `${repository}//proto:${name}`)
    : [];
  return { ordered: (configured.length > 0 ? configured : usual).map((text) => ({ text })) };
}

/** A flag that is repeated gives one compiler each time, so settings of one origin add up. */
function lastGiven(directive: Directive<string[]>, settings: Settings): string[] {
  const own = settings.filter(({ key }) => key === directive.spec.key);
  const { file, line } = own.at(-1)?.origin ?? {};
  const last = own.filter(({ origin }) => origin.file === file && origin.line === line);
  return directive.all(last).toReversed().flat();
}

function draftOf(place: Place, units: readonly Unit[]): ProtoRules["drafts"] {
  const [first, second] = units;
  if (!first) return [];
  const { importPath } = first;
  const stem = second
    ? (importPath.split(/\W/).at(-1) ?? "")
    : first.target.name.replace(/_proto$/, "");
  const draft = {
    name: place.claim(`${stem}_go_proto`),
    kind: "go_proto_library",
    load: `${findRulesGo(place.project.view.layout).repository}//proto:def.bzl`,
    importPath,
    attributes: {
      ...(second ? { protos: labelsOf(units) } : { proto: labelsOf(units)[0] }),
      ...place.importAttributes(importPath),
      compilers: compilersOf(place, units),
    },
    visibility: place.visibilityOf(importPath),
  };
  return [draft];
}
