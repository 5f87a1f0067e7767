import type { Analyzer } from "@deplark/engine";

/** Gazelle and buildozer take `-flag` for `--flag`, which yargs would read as five letters. */
export function respellFlags(args: readonly string[]): string[] {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  return args.map((arg, index) =>
    index < end && /^-[a-z][\w-]+(=|$)/.test(arg) ? `-${arg}` : arg,
  );
}

/**
 * Turns Gazelle's flags for one language into `--set`. The result is `undefined` if the command line
 * has no such flag.
 */
export function settingsForFlags(
  args: readonly string[],
  languages: readonly Pick<Analyzer, "gazelleFlags">[],
): string[] | undefined {
  const keys = new Map(languages.flatMap(({ gazelleFlags = {} }) => Object.entries(gazelleFlags)));
  const rest = [...args];
  const respelt: string[] = [];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    const [, flag = "", value] = /^--?(\w+)(?:=(.*))?$/s.exec(arg) ?? [];
    const key = keys.get(flag);
    respelt.push(key === undefined ? arg : `--set=${key} ${value ?? rest.shift() ?? ""}`);
  }
  return respelt.some((arg, index) => arg !== args[index]) ? respelt : undefined;
}
