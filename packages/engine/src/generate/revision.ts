import {
  ancestorsOf,
  type Label,
  lazy,
  memoize,
  parentPath,
  stringsOfAttribute,
} from "@deplark/bazel";
import {
  type Code,
  type KeywordArgument,
  keywordArgument,
  type ListExpression,
  type StringLiteral,
} from "@deplark/starlark";
import type { Home } from "../contract/capabilities/generation.ts";
import type { ImportSite } from "../contract/facts.ts";
import type { Rule } from "../contract/rule.ts";
import { isKept } from "../workspace/keep.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { callFinder, listsOf, type WrittenCall } from "../workspace/written-call.ts";
import { findMentions } from "./mentions.ts";

/** A file or a rule that an argument gains. */
export interface NewEntry {
  readonly argument: string;
  readonly isSingle: boolean;
  /** The entry as the BUILD file will have it. */
  readonly text: string;
  readonly label: Label;
  /** The path of the file, unless the entry is a rule. */
  readonly path?: string;
  readonly imports: readonly ImportSite[];
  /**
   * The lists that gain the entry, by `select()` key. It is `undefined` if the entry is always
   * needed.
   */
  readonly branches?: ReadonlyMap<string, ListExpression>;
}

/** What changes in the call of an existing rule. */
export interface Amendment {
  readonly rule: Rule;
  readonly call: WrittenCall;
  readonly added: NewEntry[];
  /** New arguments that are no lists of files. */
  readonly values: Map<string, Code>;
  readonly removed: {
    readonly argument: KeywordArgument;
    readonly node: StringLiteral;
    readonly list: ListExpression | undefined;
    readonly label: Label;
  }[];
  /** Set if the rule is a test whose own sources have all been deleted. */
  hasLostTests?: boolean;
  isDeleted: boolean;
}

export interface NewRule {
  readonly name: string;
  readonly home: Pick<Home, "kind" | "load" | "attributes" | "complete">;
  readonly isTest: boolean;
  readonly entries: NewEntry[];
  /** For a drafted rule, every attribute but the name. Drafted rules keep their order. */
  readonly values?: ReadonlyMap<string, Code>;
}

/** The changes that generating makes to one package, which may be new. */
export interface Revision {
  readonly package: string;
  /** The key is the offset of the call. */
  readonly amendments: Map<number, Amendment>;
  /** The key is the name that the files asked for. The rule has another name if that one was taken. */
  readonly created: Map<string, NewRule>;
}

/** Collects the revisions of a run. */
export class Revisions {
  readonly all = new Map<string, Revision>();

  /** The labels that must still exist after the revisions are applied. */
  readonly mentions = lazy(() => findMentions(this.workspace));

  constructor(private readonly workspace: Workspace) {}

  of(pkg: string): Revision {
    const revision = this.all.get(pkg) ?? {
      package: pkg,
      amendments: new Map(),
      created: new Map(),
    };
    this.all.set(pkg, revision);
    return revision;
  }

  amend(rule: Rule, call: WrittenCall): Amendment {
    const { amendments } = this.of(rule.target.package);
    const fresh = { rule, call, added: [], values: new Map(), removed: [], isDeleted: false };
    const amendment = amendments.get(call.node.open) ?? fresh;
    amendments.set(call.node.open, amendment);
    return amendment;
  }

  private readonly callsIn = memoize((path: string) => {
    const pkg = this.workspace.package(path);
    return pkg && callFinder(this.workspace, pkg);
  });

  /** The package that a file belongs to, new ones included. */
  packageOf(path: string): string | undefined {
    return [...ancestorsOf(parentPath(path))].find((each) => {
      return this.workspace.layout.isPackage(each) || this.all.has(each);
    });
  }

  callOf({ target }: Rule): WrittenCall | undefined {
    return this.callsIn(target.package)?.(target.call.open);
  }

  /**
   * Gives the call that made a rule, unless a `# keep` protects it or it stands in a loop, where it
   * may make other rules too.
   */
  editableCall(rule: Rule): WrittenCall | undefined {
    const call = this.callOf(rule);
    const isStatement = call?.file.statements.some((statement) => {
      return statement.kind === "expression" && statement.expression === call.node;
    });
    return call && isStatement && !isKept(call.file, call.node) ? call : undefined;
  }
}

/**
 * Gives the name of the argument that reaches an attribute of a rule. For a macro the name is a
 * guess, which is confirmed by evaluating the edited file.
 */
export function argumentFor(
  call: WrittenCall,
  { target }: Rule,
  attribute: string,
): string | undefined {
  let name: string | undefined = attribute;
  if (target.call.isMacro) {
    const values = stringsOfAttribute(target.attributes[attribute]);
    const holder = call.node.arguments.find(({ value }) =>
      listsOf(value).some(({ items }) =>
        items.some((item) => item.kind === "string" && values.includes(item.value)),
      ),
    );
    name =
      holder?.kind === "keyword"
        ? holder.name.name
        : keywordArgument(call.node, attribute)?.name.name;
  }
  const argument = name === undefined ? undefined : keywordArgument(call.node, name);
  return argument && isKept(call.file, argument) ? undefined : name;
}
