/** Gazelle and buildozer take `-flag` for `--flag`, which yargs would read as five letters. */
export function respellFlags(args: readonly string[]): string[] {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  return args.map((arg, index) =>
    index < end && /^-[a-z][\w-]+(=|$)/.test(arg) ? `-${arg}` : arg,
  );
}
