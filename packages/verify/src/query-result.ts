import protobuf from "protobufjs";

/** A rule as `bazel query` gives it. */
export interface QueriedRule {
  readonly label: string;
  readonly kind: string;
  readonly tags: readonly string[];
  /** The `name` of the macro call that made the rule, or else the rule's own name. */
  readonly callName: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

export const QUERY_FLAGS = ["--output=proto", "--proto:output_rule_attrs=tags,generator_name"];

/** The few fields of Bazel's `build.proto` that are needed. */
const SCHEMA = `
  syntax = "proto2";
  message Result { repeated Target targets = 1; }
  message Target { optional Rule rule = 2; }
  message Rule {
    optional string label = 1;
    optional string kind = 2;
    repeated Attribute attributes = 4;
    repeated string inputs = 5;
    repeated string outputs = 6;
  }
  message Attribute { optional string name = 1; optional string text = 5; repeated string texts = 6; }
`;

interface Decoded {
  readonly targets: readonly {
    readonly rule?: Pick<QueriedRule, "label" | "kind" | "inputs" | "outputs"> & {
      readonly attributes: readonly { name: string; text?: string; texts: string[] }[];
    };
  }[];
}

/** Reads the output of a query with `QUERY_FLAGS`. The result is `undefined` for any other bytes. */
export function decodeQueryResult(bytes: Uint8Array): QueriedRule[] | undefined {
  const type = protobuf.parse(SCHEMA).root.lookupType("Result");
  let decoded: Decoded;
  try {
    decoded = type.toObject(type.decode(bytes), { arrays: true }) as Decoded;
  } catch {
    return undefined;
  }
  return decoded.targets.flatMap(({ rule }) => {
    if (!rule) return [];
    const { label, kind, inputs, outputs, attributes } = rule;
    const tags = attributes.find(({ name }) => name === "tags")?.texts ?? [];
    const macro = attributes.find(({ name }) => name === "generator_name")?.text;
    const callName = macro || label.slice(label.indexOf(":") + 1);
    return { label, kind, tags, callName, inputs, outputs };
  });
}
