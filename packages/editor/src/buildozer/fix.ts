import {
  codeOf,
  commentAfter,
  commentsAbove,
  commentsOnLines,
  expressionsIn,
  expressionsOf,
  insertStatement,
  isDirective,
  type LoadStatement,
  loadsOf,
  ruleCode,
  withComments,
} from "@deplark/starlark";
import type { Draft } from "../draft.ts";
import { EditError } from "../edit-error.ts";
import { setRemarks } from "../items.ts";
import { unloadSymbols } from "../loads.ts";
import { keepingOrder } from "../order.ts";
import { argumentsOf, attributeIndex, attributeSlot, fill, sortableSlots } from "../slot.ts";
import type { RuleContext } from "./context.ts";
import { packageCall, packagePlace } from "./find-rules.ts";
import { RULE_FIXES } from "./fix-rule.ts";

const FILE_FIXES: Readonly<Record<string, (draft: Draft) => void>> = {
  movePackageToTop,
  usePlusEqual,
  unusedLoads,
  moveLicenses,
};

/** Runs the named fixes, or all. On `package()` it fixes every rule, and then the file. */
export function fix(context: RuleContext, names: string[]): void {
  const { draft, site } = context;
  const known = Object.keys({ ...RULE_FIXES, ...FILE_FIXES });
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new EditError(`there is no fix named ${unknown}; there are ${known.join(", ")}`);
  }
  const chosen = <Fix>(fixes: Readonly<Record<string, Fix>>): Fix[] =>
    Object.entries(fixes).flatMap(([name, run]) => {
      return names.length === 0 || names.includes(name) ? [run] : [];
    });
  const isWholeFile = site.kind === "package";
  for (const each of isWholeFile ? draft.sites : [site]) {
    keepingOrder(sortableSlots(each, context.options.tables), () => {
      for (const run of chosen(RULE_FIXES)) run({ ...context, site: each });
    });
  }
  if (isWholeFile) for (const run of chosen(FILE_FIXES)) run(draft);
}

function movePackageToTop(draft: Draft): void {
  const firstRule = () =>
    draft.file.statements.find((statement) => {
      if (statement.kind === "expression") return statement.expression.kind !== "string";
      return statement.kind !== "load" && statement.kind !== "assignment";
    });
  const site = packageCall(draft);
  if (!site || site.statement === firstRule()) return;
  const { start, end } = withComments(draft.file, site.statement);
  const text = draft.text.slice(start, end);
  draft.delete(site);
  const before = firstRule();
  draft.edit(insertStatement(draft.file, { kind: "verbatim", text }, before ? { before } : "end"));
}

function usePlusEqual(draft: Draft): void {
  const splices = draft.file.statements.flatMap((statement) => {
    const call = statement.kind === "expression" ? statement.expression : undefined;
    if (call?.kind !== "call" || call.callee.kind !== "dot") return [];
    const { object, name } = call.callee;
    const [only, second] = call.arguments;
    if (object.kind !== "identifier" || only?.kind !== "positional" || second) return [];
    const isAppend = name.name === "append";
    if (!isAppend && name.name !== "extend") return [];
    // Line breaks around the argument are valid only inside brackets, so it keeps a pair.
    const hugs = only.start === call.open + 1 && only.end === call.end - 1;
    const [open, close] = isAppend ? "[]" : hugs ? ["", ""] : "()";
    const tail = draft.text.slice(only.end, call.end - 1);
    return [
      { start: object.end, end: call.open + 1, text: ` += ${open}` },
      {
        start: only.end,
        end: call.end,
        text: (isAppend ? tail : tail.replace(/^\s*,/, "")) + close,
      },
    ];
  });
  draft.edit(splices);
}

/** A load whose comment says `@unused` stays. */
function unusedLoads(draft: Draft): void {
  const { file } = draft;
  const inLoads = new Set(expressionsIn(loadsOf(file).map(({ call }) => call)));
  const used = new Set<string>();
  for (const node of expressionsOf(file)) {
    if (node.kind === "identifier" && !inLoads.has(node)) used.add(node.name);
  }
  const isKept = (load: LoadStatement): boolean =>
    commentsOnLines(file, withComments(file, load)).some(({ text }) => /@unused/i.test(text));
  const origins = new Map<string, string>();
  unloadSymbols(draft, ({ local, exported }, load) => {
    if (isKept(load)) return false;
    const origin = `${load.module.value} ${exported}`;
    const isRepeat = origins.get(local) === origin;
    origins.set(local, origin);
    return isRepeat || !used.has(local);
  });
}

function moveLicenses(draft: Draft): void {
  for (const site of draft.sites.filter((each) => each.kind === "licenses" && each.isStatement)) {
    const { file, call } = site;
    const [only, second] = call.arguments;
    if (!only || second) continue;
    const above = commentsAbove(file, call)
      .map(({ text }) => text)
      .filter((text) => !isDirective(text));
    const remarks = { above, after: commentAfter(file, call)?.text };
    draft.delete(site);
    if (!packageCall(draft)) {
      draft.edit(insertStatement(draft.file, ruleCode("package", []), packagePlace(draft)));
    }
    const home = packageCall(draft);
    if (!home) throw new Error("the new package() is not in the file");
    fill(attributeSlot(home, "licenses"), codeOf(file, only.value));
    setRemarks(argumentsOf(home), attributeIndex(home, "licenses"), remarks);
  }
}
