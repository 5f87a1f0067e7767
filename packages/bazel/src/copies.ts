import { type AttributeValue, itemsOfAttribute } from "./attribute-value.ts";
import type { Target } from "./target.ts";

/** A file that a target copies unchanged. Both are labels as the target spells them. */
export interface Copy {
  readonly original: string;
  readonly copy: string;
}

const GENRULE_COPY =
  /^(?:cp(?: -[fpL]+)*|cat) "?\$(?:<|\(<\)|\(SRCS\))"? (?:> ?)?"?\$(?:@|\(@\)|\(OUTS\))"?;?$/;

/** The copy that a `copy_file`, or a `genrule` that runs `cp $< $@`, makes. */
export function copyMadeBy({ kind, attributes }: Target): Copy | undefined {
  const { src, out, srcs, outs, cmd } = attributes;
  if (kind === "copy_file") return toCopy(src, out);
  const isCopy = kind === "genrule" && typeof cmd === "string" && GENRULE_COPY.test(cmd.trim());
  return isCopy ? toCopy(srcs, outs) : undefined;
}

function toCopy(
  from: AttributeValue | undefined,
  to: AttributeValue | undefined,
): Copy | undefined {
  const [original, copy] = [from, to].map((value) => {
    const [only, second] = itemsOfAttribute(value);
    return second || only?.condition ? undefined : only?.text;
  });
  return original === undefined || copy === undefined ? undefined : { original, copy };
}
