import type { Label } from "@deplark/bazel";
import {
  closure,
  type LanguageView,
  type Resolution,
  type Rule,
  type Source,
} from "@deplark/engine";
import { isCode } from "./files.ts";
import type { HeaderFinder } from "./find-header.ts";
import { compilerOptions, publicFiles } from "./headers.ts";
import type { CcFacts, Include } from "./imports.ts";
import type { Targets } from "./targets.ts";

export interface Use {
  readonly source: Source;
  readonly include: Include;
  readonly resolution: Resolution;
  /** The targets that are known to have the header. */
  readonly holders: readonly Label[];
  readonly file: string | undefined;
}

/** What the files of each rule include. */
export class Usage {
  constructor(
    private readonly view: LanguageView<CcFacts>,
    private readonly targets: Targets,
    private readonly finder: HeaderFinder,
  ) {}

  readonly usesOf = this.view.remember((rule: Rule): readonly Use[] =>
    rule.sources.flatMap((source) =>
      (this.factsOf(source)?.imports ?? []).map((include) => {
        const resolution = this.finder.resolve(include, rule, source.path);
        const [need] = resolution.kind === "resolved" ? resolution.needs : [];
        const holders = [...(need?.providers ?? []), ...(need?.alternatives ?? [])];
        return { source, include, resolution, holders, file: need?.file };
      }),
    ),
  );

  /** The public headers of a rule, and those of its other files that they include. */
  readonly exposedBy = this.view.remember((rule: Rule): ReadonlySet<string> => {
    const own = this.targets.filesOf(rule.label);
    return closure(publicFiles(rule), (path) =>
      this.usesOf(rule).flatMap(({ source, file }) => {
        return source.path === path && file !== undefined && own.has(file) ? file : [];
      }),
    );
  });

  /** The textual headers that the other files of a rule include, but only under a condition. */
  readonly conditionalFilesOf = this.view.remember((rule: Rule): ReadonlySet<string> => {
    const textual = rule.sources.filter(({ attribute }) => attribute === "textual_hdrs");
    if (textual.length === 0) return new Set();
    const uses = this.usesOf(rule);
    const included = new Set(
      textual.map(({ path }) => path).filter((path) => uses.some(({ file }) => file === path)),
    );
    const roots = rule.sources.map(({ path }) => path).filter((path) => !included.has(path));
    const sure = closure(roots, (path) =>
      uses.flatMap(({ source, include, file }) => {
        return source.path === path && !include.isOptional && file !== undefined ? file : [];
      }),
    );
    return new Set([...included].filter((path) => !sure.has(path)));
  });

  /** Tests whether a dep, or a target that it stands for, has the header of an include. */
  readonly servedBy = this.view.remember((dep: Label): ((use: Use) => boolean) => {
    const labels = [...this.targets.behind(dep)];
    const files = labels.map(this.targets.filesOf);
    return ({ holders, file }) =>
      labels.some((label) => holders.includes(label)) ||
      (file !== undefined && files.some((held) => held.has(file)));
  });

  /** Why a rule may need more than its includes show, although deplark read every source it knows. */
  readonly blindSpotOf = this.view.remember((rule: Rule): string | undefined => {
    const { attributes } = rule.target;
    const foreign = rule.sources.find(({ path }) => !isCode(path));
    if (foreign) return `deplark cannot tell what ${foreign.path} needs`;
    const unread = ["hdrs", "textual_hdrs", "module_interfaces"].find((name) => {
      return attributes[name] != null && !rule.kind.srcs.includes(name);
    });
    if (unread) return `deplark does not read the ${unread} of ${rule.target.kind}`;
    if (/(?:^|\s)(?:--?include|-imacros|\/FI)/.test(compilerOptions(rule))) {
      return "the rule's compiler options include a file";
    }
    return attributes.linkshared ? "a shared library may hold its deps for others" : undefined;
  });

  /** Whether a rule compiles code whose includes are unknown. Such a rule loses no dep. */
  readonly hasUnseenCode = this.view.remember((rule: Rule): boolean => {
    if (rule.gaps.length > 0 || this.blindSpotOf(rule) !== undefined) return true;
    return rule.sources.some((source) => {
      const facts = this.factsOf(source);
      return !facts || facts.problems !== undefined;
    });
  });

  private factsOf({ path, isOnDisk }: Source): CcFacts | undefined {
    return isOnDisk && isCode(path) ? this.view.facts(path) : undefined;
  }
}
