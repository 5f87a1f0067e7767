import { type Arguments, Unknown, type Value } from "@deplark/interpreter";

/** The leading parameters of the outside macros whose signatures deplark knows. */
const SIGNATURES: ReadonlyMap<string, readonly string[]> = new Map([
  ["copy_file", ["name", "src", "out"]],
  ["copy_to_bin", ["name", "srcs"]],
]);

/**
 * Names the arguments of a call to another repository's macro. By convention the first parameter is
 * the name. Further positional arguments count as unknown `**kwargs`, since they may be anything.
 */
export function nameOutsideArguments(
  kind: string,
  { positional, named }: Arguments,
): ReadonlyMap<string, Value> {
  const [first] = positional;
  if (named.has("name") || !(typeof first === "string" || first instanceof Unknown)) return named;
  const parameters = SIGNATURES.get(kind) ?? ["name"];
  const bound = positional.map((value, index): [string, Value] => {
    const parameter = parameters[index];
    return parameter === undefined ? ["**", new Unknown(kind)] : [parameter, value];
  });
  return new Map([...bound, ...named]);
}
