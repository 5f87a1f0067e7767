import {
  type AttributeValue,
  type Label,
  memoize,
  shortLabel,
  splitLabel,
  stringsOfAttribute,
  type Target,
} from "@deplark/bazel";
import { labelsIn, readSourceText, type TargetView } from "@deplark/engine";
import { Dict, type Value } from "@deplark/interpreter";
import { fileRecord } from "./file-record.ts";
import { Protos, type ReadText } from "./proto/protos.ts";
import { dictOf, listOf, record, strings, toNumber } from "./record.ts";
import { leadsOutside, outsideFault, SourceFault } from "./source-fault.ts";

const UNKNOWN = record("unknown", {});

function attributeValue(value: AttributeValue): Value {
  if (typeof value === "number") return toNumber(value);
  if (typeof value !== "object" || value === null) return value;
  if (!("kind" in value)) return listOf(value, attributeValue);
  if (value.kind === "unknown") return UNKNOWN;
  const entries = value.entries.map(([key, item]): [Value, Value] => {
    return [typeof key === "object" ? UNKNOWN : attributeValue(key), attributeValue(item)];
  });
  const dict = new Dict(entries);
  return value.kind === "dict" ? dict : record("select", { branches: dict });
}

/** The targets of one workspace, and their sources, as scripts see them. */
export class TargetRecords {
  private readonly protos: Protos;

  constructor(private readonly targets: TargetView) {
    this.protos = new Protos(this.readText);
  }

  private readonly readText: ReadText = (path) => {
    const { layout } = this.targets;
    if (!layout.isFile(path)) return undefined;
    if (leadsOutside(layout.tree, path)) throw outsideFault(path);
    const text = readSourceText(layout.tree, path);
    if (!text.ok) throw new SourceFault(text.diagnostic);
    return text.value;
  };

  /** A target with the deps that it lists now. The label need not be of a known target. */
  readonly of = memoize((label: Label): Value => this.withDeps(label, () => this.depsOf(label)));

  withDeps(label: Label, deps: () => readonly Label[]): Value {
    const { repository, package: pkg, name } = splitLabel(label);
    const target = (): Target | undefined => this.targets.target(label);
    const attributeOrDefault = (key: string): AttributeValue | undefined => {
      const known = target();
      if (!known) return undefined;
      return known.attributes[key] ?? this.targets.package(pkg)?.defaults[`default_${key}`];
    };
    return record(
      "target",
      { label: shortLabel(label) },
      {
        repository: () => repository,
        package: () => pkg,
        name: () => name,
        kind: () => target()?.kind ?? null,
        attrs: () => dictOf(Object.entries(target()?.attributes ?? {}), attributeValue),
        tags: () => strings(stringsOfAttribute(target()?.attributes.tags)),
        testonly: () => [true, 1].some((yes) => yes === attributeOrDefault("testonly")),
        visibility: () => strings(stringsOfAttribute(attributeOrDefault("visibility"))),
        srcs: () => listOf(this.sourcesOf(label), this.file),
        deps: () => listOf(deps(), this.of),
        actual: () => this.of(this.actualOf(label)),
      },
    );
  }

  private readonly file = memoize((path: string) => fileRecord(path, this.readText, this.protos));

  private sourcesOf(label: Label): string[] {
    return [...new Set(this.targets.rule(label)?.sources.map(({ path }) => path))];
  }

  private depsOf(label: Label): Label[] {
    const kind = this.targets.rule(label)?.kind;
    return this.labelsOf(label, kind ? [...kind.deps, ...(kind.fixedDeps ?? [])] : ["deps"]);
  }

  private labelsOf(label: Label, attributes: readonly string[]): Label[] {
    const target = this.targets.target(label);
    return [...new Set(target && labelsIn(this.targets.layout, target, attributes))];
  }

  /** The end of a chain of aliases. An alias that may stand for several targets ends the chain. */
  private actualOf(label: Label): Label {
    const chain = new Set([label]);
    let last = label;
    for (const each of chain) {
      last = each;
      const isAlias = this.targets.target(each)?.kind === "alias";
      const [actual, other] = isAlias ? this.labelsOf(each, ["actual"]) : [];
      if (actual !== undefined && other === undefined) chain.add(actual);
    }
    return last;
  }
}
