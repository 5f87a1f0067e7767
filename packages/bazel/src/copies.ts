import type { Target } from "./target.ts";

/** `cp $< $@` or `cat $< > $@`, with any spelling of the two variables. */
const COPY_COMMAND =
  /^(?:cp(?: -[fpL]+)*|cat) "?\$(?:<|\(<\)|\(SRCS\))"? (?:> ?)?"?\$(?:@|\(@\)|\(OUTS\))"?;?$/;

/** For a target whose one output is a copy of one file, the attribute that names that file. */
export function copiedAttribute({ kind, attributes: { cmd } }: Target): string | undefined {
  if (kind === "copy_file") return "src";
  const isCopy = kind === "genrule" && typeof cmd === "string" && COPY_COMMAND.test(cmd.trim());
  return isCopy ? "srcs" : undefined;
}
