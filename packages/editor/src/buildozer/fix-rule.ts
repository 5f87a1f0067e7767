import {
  type CallExpression,
  calleeName,
  type Expression,
  expressionsIn,
  stringCode,
  termsOf,
} from "@deplark/starlark";
import { containerOf, insertItems, removeItems } from "../items.ts";
import { shorten } from "../labels.ts";
import { isString, listsIn, rewriteStrings, stringsIn } from "../lists.ts";
import { sortList } from "../order.ts";
import type { Site } from "../site.ts";
import { attributeNames, attributeSlot, overwrite, removeAttribute } from "../slot.ts";
import { renameAttribute } from "./attribute-commands.ts";
import { holdsLabels } from "./attribute-types.ts";
import type { RuleContext } from "./context.ts";
import { packageCall } from "./find-rules.ts";
import { joinLists } from "./simplify.ts";

/** The fixes for a rule, keyed by the names that `fix` takes, in the order in which they run. */
export const RULE_FIXES: Readonly<Record<string, (context: RuleContext) => void>> = {
  sortGlob: ({ site }) => sortFirstArguments(site, "glob"),
  splitOptions,
  shortenLabels,
  removeVisibility,
  removeTestOnly,
  genruleRenameDepsTools,
  genruleFixHeuristicLabels,
  sortExportsFiles: ({ site }) => sortFirstArguments(site, "exports_files"),
  varref,
  mergeLiteralLists,
};

function callsTo({ call }: Site, name: string): CallExpression[] {
  const calls = [...expressionsIn([call])].filter((node) => node.kind === "call");
  return calls.filter((node) => calleeName(node) === name);
}

function valueOf(site: Site | undefined, attribute: string): Expression | undefined {
  return site && attributeSlot(site, attribute).read();
}

function sortFirstArguments(site: Site, callee: string): void {
  for (const index of callsTo(site, callee).keys()) {
    const find = () => {
      const first = callsTo(site, callee)[index]?.arguments[0];
      return first?.kind === "positional" && first.value.kind === "list" ? first.value : undefined;
    };
    if (find()) sortList(containerOf(site, find));
  }
}

/** An option with quotes or a `$(...)` may need its spaces. */
function splitOptions({ site }: RuleContext): void {
  for (const slot of ["copts", "linkopts"].map((name) => attributeSlot(site, name))) {
    for (const list of listsIn(slot, "plain")) {
      for (let index = list.find().items.length - 1; index >= 0; index--) {
        const node = list.find().items[index];
        if (node?.kind !== "string" || !node.value.includes(" ")) continue;
        if (/["']|\$\(\w+ /.test(node.value)) continue;
        const [first, ...rest] = node.value.match(/\S+/g) ?? [];
        if (first === undefined) removeItems(list, [index]);
        else rewriteStrings(site, [node], () => first);
        const more = rest.map((option) => ({ before: index + 1, code: stringCode(option) }));
        insertItems(list, more, slot.isBlock());
      }
    }
  }
}

function shortenLabels({ site }: RuleContext): void {
  const attributes = attributeNames(site).filter((name) => holdsLabels(site.kind, name));
  const labels = attributes.flatMap((name) => stringsIn(valueOf(site, name), "plain"));
  rewriteStrings(site, labels, (label) => shorten(label, site.package));
}

function removeVisibility({ draft, site }: RuleContext): void {
  const key = (node: Expression | undefined): string | undefined =>
    node?.kind === "list" && node.items.every(isString)
      ? node.items
          .map(({ value }) => value)
          .sort()
          .join()
      : undefined;
  const declared = valueOf(packageCall(draft), "default_visibility");
  const own = key(valueOf(site, "visibility"));
  if (own && own === (declared ? key(declared) : "//visibility:private")) {
    removeAttribute(site, "visibility");
  }
}

function removeTestOnly({ draft, site }: RuleContext): void {
  const declared = valueOf(packageCall(draft), "default_testonly");
  const ofPackage = declared ? truthOf(declared) : site.package.startsWith("javatests/");
  const own = truthOf(valueOf(site, "testonly"));
  const usual = /_test$|^test_suite$/.test(site.kind) || ofPackage;
  if (own !== undefined && own === usual) removeAttribute(site, "testonly");
}

function truthOf(node: Expression | undefined): boolean | undefined {
  if (node?.kind === "int" && node.value < 2n) return node.value === 1n;
  const isConstant = node?.kind === "identifier" && /^(True|False)$/.test(node.name);
  return isConstant ? node.name === "True" : undefined;
}

function genruleRenameDepsTools(context: RuleContext): void {
  const { site } = context;
  const applies = site.kind === "genrule" && valueOf(site, "deps") && !valueOf(site, "tools");
  if (applies) renameAttribute(context, ["deps", "tools"]);
}

function genruleFixHeuristicLabels({ site }: RuleContext): void {
  const command = site.kind === "genrule" ? valueOf(site, "cmd") : undefined;
  const inputs = ["tools", "srcs"].flatMap((name) => stringsIn(valueOf(site, name), "plain"));
  const labels = inputs.map(({ value }) => value);
  rewriteStrings(site, command ? termsOf(command).filter(isString) : [], (text) =>
    text.replace(/\$\([^)]*\)|[\w:/.+@-]+/g, (word) => {
      const label = [word, `:${word}`].find((each) => labels.includes(each));
      return label === undefined ? word : `$(location ${label})`;
    }),
  );
}

function varref({ site }: RuleContext): void {
  for (const index of [...callsTo(site, "varref").keys()].reverse()) {
    const call = callsTo(site, "varref")[index];
    const [only, second] = call?.arguments ?? [];
    if (!call || call === site.call || only?.value.kind !== "string" || second) continue;
    overwrite(site, call, stringCode(`$(${only.value.value})`), false);
  }
}

function mergeLiteralLists({ site }: RuleContext): void {
  // Joining the lists of a sum changes no earlier expression, so the sum keeps its index.
  const nodes = (): Expression[] => [...expressionsIn([site.call])];
  for (let index = 0, all = nodes(); index < all.length; index++) {
    if (all[index]?.kind === "binary" && joinLists(site, () => nodes()[index], true)) all = nodes();
  }
}
