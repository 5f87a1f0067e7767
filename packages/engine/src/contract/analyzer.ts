import type { Commands } from "./capabilities/commands.ts";
import type { Generation } from "./capabilities/generation.ts";
import type { HeadReading } from "./capabilities/head-reading.ts";
import type { ImplicitDeps } from "./capabilities/implicit-deps.ts";
import type { Inference } from "./capabilities/inference.ts";
import type { Loading } from "./capabilities/loading.ts";
import type { OptIn } from "./capabilities/opt-in.ts";
import type { OutsideDeps } from "./capabilities/outside-deps.ts";
import type { OwnSettings } from "./capabilities/own-settings.ts";
import type { Platforms } from "./capabilities/platforms.ts";
import type { Refinement } from "./capabilities/refinement.ts";
import type { RelatedRules } from "./capabilities/related-rules.ts";
import type { RemovalRules } from "./capabilities/removal-rules.ts";
import type { RunTimeLoading } from "./capabilities/run-time-loading.ts";
import type { Schemas } from "./capabilities/schemas.ts";
import type { Scripted } from "./capabilities/scripted.ts";
import type { NameResolution, SharedNames } from "./capabilities/shared-names.ts";
import type { Surface } from "./capabilities/surface.ts";
import type { Facts, SourceFile } from "./facts.ts";
import type { Resolution } from "./resolution.ts";
import type { Kind, Rule } from "./rule.ts";
import type { LanguageView } from "./view.ts";

/**
 * A language. The engine knows a language by this contract alone. The members below are all that a
 * new language needs. Each interface in `capabilities/` adds something optional.
 */
export interface Analyzer<Read extends Facts = Facts> extends Partial<AnalyzerCapabilities<Read>> {
  readonly name: string;
  /** The endings of the files that `read` understands. Other sources are held but not read. */
  readonly extensions: readonly string[];
  readonly kinds: Readonly<Record<string, Kind>>;
  /** Must be pure and return plain data, since the result is cached and may come from a thread. */
  read(path: string, text: string): Read;
  /** Starts resolving imports in one workspace. */
  resolver(view: LanguageView<Read>): Resolver<Read>;
}

export interface Resolver<Read extends Facts = Facts> extends Partial<ResolverCapabilities<Read>> {
  /** The names under which `providersOf` finds a rule. The default is the paths of its files. */
  provides?(rule: Rule): readonly string[];
  /** Called for each import that no setting resolves. */
  resolve(imported: Read["imports"][number], source: SourceFile<Read>): Resolution;
}

type AnalyzerCapabilities<Read extends Facts> = OwnSettings &
  OptIn &
  Loading &
  HeadReading<Read> &
  Scripted &
  SharedNames &
  Surface<Read> &
  RelatedRules &
  Generation<Read> &
  Inference<Read> &
  Commands<Read>;

type ResolverCapabilities<Read extends Facts> = ImplicitDeps &
  Refinement<Read> &
  Platforms<Read> &
  NameResolution &
  OutsideDeps &
  RemovalRules &
  RunTimeLoading<Read> &
  Schemas;
