import { dirname, join, resolve } from "node:path";
import { inspect } from "node:util";
import {
  BUILD_FILE_NAMES,
  diskTree,
  findRoot,
  Layout,
  lazy,
  replaceFile,
  startOf,
} from "@deplark/bazel";
import { encode, insertStatement, loadsOf, ruleCode, type StatementPlace } from "@deplark/starlark";
import type { Draft } from "./draft.ts";
import { EditError } from "./edit-error.ts";
import { keepDirectives } from "./keep-directives.ts";
import { loadSymbols, unloadSymbols } from "./loads.ts";
import { parseQuery, query } from "./query.ts";
import { WrittenRule } from "./rule.ts";
import { rulesOf, wildcard } from "./select-rules.ts";
import type { Site } from "./site.ts";
import { fileAt, pathFromRoot, readDraft } from "./source-file.ts";
import type { BuildFile, Expression, Load, Match, Rule, Value } from "./types.ts";
import { checkKind, checkName, expression, toCode } from "./values.ts";

/** Opens a Starlark file, or the BUILD file of a directory. Throws an `EditError` if it cannot. */
export function openBuildFile(path: string): BuildFile {
  const file = fileAt(resolve(path));
  if (file === undefined) throw new EditError(`${path} is neither a file nor a Bazel package`);
  const root = findRoot(dirname(file)) ?? dirname(file);
  return new OpenFile(root, readDraft(root, pathFromRoot(root, file)));
}

export class OpenFile implements BuildFile {
  /** The text that was last read from the disk or saved to it. */
  saved: string;
  private readonly handles = new WeakMap<Site, WrittenRule>();

  constructor(
    private readonly root: string,
    private readonly draft: Draft,
    private readonly layout = lazy(() => new Layout(diskTree(root), () => BUILD_FILE_NAMES)),
  ) {
    this.saved = draft.text;
  }

  get path(): string {
    return this.draft.path;
  }

  get package(): string {
    return this.draft.package;
  }

  get text(): string {
    return this.draft.text;
  }

  get changed(): boolean {
    return this.text !== this.saved;
  }

  rules({ kind, name }: { readonly kind?: string; readonly name?: string } = {}): Rule[] {
    const [isKind, isName] = [wildcard(kind ?? "*"), wildcard(name ?? "*")];
    return rulesOf(this.draft)
      .filter((site) => isKind(site.kind) && (name === undefined || isName(site.name)))
      .map((site) => this.handleOf(site));
  }

  rule(name: string): Rule | undefined {
    const site = rulesOf(this.draft).find((each) => each.name === name);
    return site && this.handleOf(site);
  }

  addRule(
    kind: string,
    attributes: Readonly<Record<string, Value>>,
    place?: { readonly before: Rule } | { readonly after: Rule },
  ): Rule {
    const { draft } = this;
    const twin = typeof attributes.name === "string" && this.rule(attributes.name);
    if (twin)
      throw new EditError(
        `there is already a rule named "${twin.name}"`,
        this.siteOf(twin).location,
      );
    const keywords = Object.entries(attributes).map(([name, value]) => {
      return [checkName(name), toCode(value)] as const;
    });
    let where: StatementPlace = "end";
    if (place && "before" in place) where = { before: this.siteOf(place.before).statement };
    else if (place) where = { after: this.siteOf(place.after).statement };

    const old = new Set(draft.sites);
    draft.edit(insertStatement(draft.file, ruleCode(checkKind(kind), keywords), where));
    const site = draft.sites.find((each) => !old.has(each));
    if (!site) throw new Error("the new rule is not in the file");
    return this.handleOf(site);
  }

  loads(): Load[] {
    return loadsOf(this.draft.file).map(({ module, symbols }) => ({
      module: module.value,
      symbols: Object.fromEntries(symbols.map(({ local, exported }) => [local, exported])),
    }));
  }

  addLoad(module: string, ...symbols: string[]): void {
    loadSymbols(this.draft, module, symbols);
  }

  removeLoad(...symbols: string[]): void {
    keepDirectives(this.draft, () =>
      unloadSymbols(this.draft, ({ local }) => symbols.includes(local)),
    );
  }

  query(targets: string, path = ""): Match[] {
    return query(this.draft, parseQuery(targets, path));
  }

  expression(source: string): Expression {
    return expression(source);
  }

  save(): boolean {
    if (!this.changed) return false;
    const reason = replaceFile(join(this.root, this.path), encode(this.saved), encode(this.text));
    if (reason !== undefined) throw new EditError(`cannot write it: ${reason}`, startOf(this.path));
    this.saved = this.text;
    return true;
  }

  [inspect.custom](): string {
    return `<${this.path}${this.changed ? ", not saved" : ""}>`;
  }

  private handleOf(site: Site): WrittenRule {
    const rule = this.handles.get(site) ?? new WrittenRule(site, this.layout);
    this.handles.set(site, rule);
    return rule;
  }

  private siteOf(rule: Rule): Site {
    const site = this.draft.sites.find((each) => this.handles.get(each) === rule);
    if (!site) throw new EditError(`that rule is not in ${this.path}`);
    return site;
  }
}
