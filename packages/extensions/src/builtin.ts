import { didYouMean } from "@deplark/engine";
import { Builtin, fail, type Thread, unpack, type Value } from "@deplark/interpreter";

/** A function for scripts. An optional parameter ends in `?`. */
export function builtin<const Names extends readonly string[]>(
  name: string,
  parameters: Names,
  run: (values: ReturnType<typeof unpack<Names>>, thread: Thread) => Value,
): Builtin {
  const names = parameters.map((parameter) => parameter.replace("?", ""));
  return new Builtin(name, (args, thread) => {
    const stray = [...args.named.keys()].find((keyword) => !names.includes(keyword));
    if (stray !== undefined) {
      const valid = `the parameters are ${names.join(", ")}`;
      fail(`unexpected keyword argument ${stray}; ${valid}${didYouMean(stray, names)}`);
    }
    return run(unpack(args, ...parameters), thread);
  });
}
