import type { Value } from "@deplark/interpreter";
import protobuf, { type ReflectionObject } from "protobufjs";
import { builtin } from "../builtin.ts";
import { expectString } from "../expect.ts";
import { type Fields, listOf, record, strings } from "../record.ts";
import { nestOptions, type Option, optionsDict } from "./options.ts";
import { fullNameOf, membersOf, type ProtoFile } from "./parse-proto.ts";

type Found = readonly [ProtoFile, ReflectionObject];

/** Seeks a declaration by its full name in a file and in all that it imports. */
type Find = (from: ProtoFile, fullName: string) => Found | undefined;

type Computed = Record<string, () => Value>;

export function protoRecord(file: ProtoFile, find: Find): Value {
  const records = new Declarations(file, find);
  const lookup = builtin("lookup", ["full_name"], ([given]) => {
    return records.lookUp(expectString(given, "full_name").replace(/^\./, ""));
  });
  return record(
    "proto_file",
    { path: file.path, package: file.package },
    {
      imports: () => strings(file.imports),
      options: () => records.options(file.scopes.flatMap(optionsOf), file.package),
      ...records.nested(file.declarations),
      services: () => records.those(file.declarations, protobuf.Service),
      lookup: () => lookup,
    },
  );
}

function optionsOf({ parsedOptions }: ReflectionObject): Option[] {
  return (parsedOptions ?? []).flatMap((option) => Object.entries(option));
}

/** The declarations of one file as scripts see them. */
class Declarations {
  constructor(
    private readonly file: ProtoFile,
    private readonly find: Find,
  ) {}

  lookUp(fullName: string): Value {
    const found = this.find(this.file, fullName);
    return found ? new Declarations(found[0], this.find).toRecord(found[1]) : null;
  }

  those(members: readonly ReflectionObject[], type: new (...args: never[]) => object): Value {
    const chosen = members.filter((member) => member instanceof type);
    return listOf(chosen, (member) => this.toRecord(member));
  }

  nested(members: readonly ReflectionObject[]): Computed {
    return {
      messages: () => this.those(members, protobuf.Type),
      enums: () => this.those(members, protobuf.Enum),
      extensions: () => this.those(members, protobuf.Field),
    };
  }

  options(options: readonly Option[], scope: string): Value {
    return optionsDict(options, (name) => {
      const field = this.resolve(
        name,
        scope,
        (each) => each instanceof protobuf.Field && !!each.extend,
      );
      if (!(field instanceof protobuf.Field)) return undefined;
      return { fullName: fullNameOf(field), repeated: field.repeated };
    });
  }

  /** Follows Protobuf's rule for names: the innermost scope first. */
  private resolve(
    name: string,
    scope: string,
    fits: (declaration: ReflectionObject) => boolean,
  ): ReflectionObject | undefined {
    const parts = name.startsWith(".") || scope === "" ? [] : scope.split(".");
    for (let depth = parts.length; depth >= 0; depth--) {
      const fullName = [...parts.slice(0, depth), name.replace(/^\./, "")].join(".");
      const [, declaration] = this.find(this.file, fullName) ?? [];
      if (declaration && fits(declaration)) return declaration;
    }
    return undefined;
  }

  private typeName(name: string, user: ReflectionObject): string {
    if (Object.hasOwn(protobuf.types.basic, name)) return name;
    const type = this.resolve(name, scopeOf(user), (each) => {
      return each instanceof protobuf.Type || each instanceof protobuf.Enum;
    });
    return type ? fullNameOf(type) : name.replace(/^\./, "");
  }

  private toRecord(declaration: ReflectionObject): Value {
    const make = (type: string, fields: Fields, computed: Computed): Value =>
      record(
        type,
        { name: declaration.name, full_name: fullNameOf(declaration), ...fields },
        {
          path: () => this.file.path,
          comment: () => declaration.comment ?? "",
          options: () => this.options(optionsOf(declaration), scopeOf(declaration)),
          ...computed,
        },
      );
    if (declaration instanceof protobuf.Type) {
      const fields = membersOf(declaration).filter((m) => !declaration.nestedArray.includes(m));
      const own = (): Value => listOf(fields, (field) => this.toRecord(field));
      return make("proto_message", {}, { fields: own, ...this.nested(declaration.nestedArray) });
    }
    if (declaration instanceof protobuf.Enum) {
      return make("proto_enum", {}, { values: () => this.valuesOf(declaration) });
    }
    if (declaration instanceof protobuf.Method) {
      const streams = {
        input_stream: declaration.requestStream ?? false,
        output_stream: declaration.responseStream ?? false,
      };
      return make("proto_method", streams, {
        input: () => this.typeName(declaration.requestType, declaration),
        output: () => this.typeName(declaration.responseType, declaration),
      });
    }
    if (declaration instanceof protobuf.Field || declaration instanceof protobuf.MapField) {
      const { id, type, repeated, extend, partOf, options } = declaration;
      return make(
        "proto_field",
        { number: BigInt(id), repeated },
        {
          type: () => this.typeName(type, declaration),
          key_type: () => (declaration instanceof protobuf.MapField ? declaration.keyType : null),
          oneof: () => (partOf && !options?.proto3_optional ? partOf.name : null),
          extends: () => (extend ? this.typeName(extend, declaration) : null),
        },
      );
    }
    const methods = (): Value => this.those(membersOf(declaration), protobuf.Method);
    return make("proto_service", {}, { methods });
  }

  private valuesOf(parent: protobuf.Enum): Value {
    return listOf(Object.entries(parent.values), ([name, number]) => {
      const options = nestOptions(Object.entries(parent.valuesOptions?.[name] ?? {}));
      return record(
        "proto_enum_value",
        { name, number: BigInt(number) },
        {
          comment: () => parent.comments[name] ?? "",
          options: () => this.options(options, scopeOf(parent)),
        },
      );
    });
  }
}

function scopeOf({ parent }: ReflectionObject): string {
  return parent ? fullNameOf(parent) : "";
}
