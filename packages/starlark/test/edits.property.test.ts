import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as starlark from "../src/index.ts";
import { accepted, formatAll } from "./format-all.ts";
import { buildFile, LABELS, SEED } from "./generate.ts";

const { applySplices, keywordArgument, selectDict, stringList, styleOf, termsOf } = starlark;
const RUNS = Number(process.env.PROPERTY_RUNS ?? 150);

function parsed(text) {
  const result = starlark.parse("BUILD", text);
  if (!result.ok) throw new Error(`${result.message} at ${result.location.line}:\n${text}`);
  return result.file;
}

const rulesOf = (file) => file.statements.flatMap(starlark.outermostCalls);
const commentsOf = (file) => file.comments.map(({ text }) => text);
const show = (file, node) =>
  file.text
    .slice(node.start, node.end)
    .replace(/#.*|\s|\\/g, "")
    .replaceAll("'", '"');
const among = (items, number) => items[number % items.length];

function listsOf(call) {
  const value = keywordArgument(call, "deps")?.value;
  const terms = value ? termsOf(value) : [];
  const branches = terms.flatMap(
    (term) => selectDict(term)?.entries.map((entry) => entry.value) ?? [],
  );
  return [...terms, ...branches].filter(({ kind }) => kind === "list");
}

const choices = fc.record({
  where: fc.nat(),
  which: fc.nat(),
  add: fc.subarray([...LABELS, ":own", "@far//x", "a.ts"]),
  drop: fc.array(fc.boolean(), { minLength: 8, maxLength: 8 }),
});

/**
 * Each kind of edit gives its splices, the span outside which nothing may change, and a check of
 * its effect.
 */
const EDITS = {
  editList(file, { where, which, add, drop }) {
    const call = among(rulesOf(file), where);
    const list = among(listsOf(call), which);
    if (!list) return undefined;
    // As `update` does, leave alone an entry that has a comment on its line.
    const isBare = (item) => starlark.commentsOnLines(file, item).length === 0;
    const remove = new Set(
      list.items.filter((item, at) => drop[at] && item.kind === "string" && isBare(item)),
    );
    const fresh = add.filter((label) => !list.items.some(({ value }) => value === label));
    const mayExpand = starlark.isInBlock(file, call, keywordArgument(call, "deps"));
    return {
      splices: starlark.editList(file, list, styleOf(file, call), {
        add: fresh,
        remove,
        mayExpand,
      }),
      span: list,
      check(after) {
        const items = among(listsOf(among(rulesOf(after), where)), which).items;
        expect(
          items.filter(({ value }) => !fresh.includes(value)).map((item) => show(after, item)),
        ).toEqual(list.items.filter((item) => !remove.has(item)).map((item) => show(file, item)));
        expect(items).toHaveLength(list.items.length + fresh.length - remove.size);
      },
    };
  },

  editCall(file, { where, add, drop }) {
    const call = among(rulesOf(file), where);
    const isBare = (node) => starlark.commentsOnLines(file, node).length === 0;
    // Buildifier sorts no arguments while `**` follows them, so that must stay if they are unsorted.
    const mayGo = ({ kind }) => kind === "keyword" || call.arguments[0].name.name === "name";
    const remove = new Set(
      call.arguments.filter((each, at) => drop[at] && isBare(each) && mayGo(each)),
    );
    const names = ["testonly", "data", "runtime_deps", "alwayslink"].filter(
      (_, at) => drop[at + 4],
    );
    const value = stringList(add.toSorted(starlark.compareEntries));
    const edit = { add: new Map(names.map((name) => [name, value])), remove };
    return {
      splices: starlark.editCall(file, call, styleOf(file, call), edit),
      span: call,
      check(after) {
        const items = among(rulesOf(after), where).arguments;
        const values = ({ value }) => value.items?.length ?? value.kind;
        expect(items.filter(({ name }) => !names.includes(name?.name)).map(values)).toEqual(
          call.arguments.filter((argument) => !remove.has(argument)).map(values),
        );
        expect(items).toHaveLength(call.arguments.length + names.length - remove.size);
      },
    };
  },

  addTerms(file, { where, add, drop }) {
    const call = among(rulesOf(file), where);
    const argument = keywordArgument(call, "deps");
    if (!argument) return undefined;
    const list = stringList(add.toSorted(starlark.compareEntries));
    const select = { kind: "select", branches: [["//os:mac", list]] };
    const terms = { before: drop[0] ? [list] : [], after: drop[1] ? [select] : [list] };
    const block = starlark.isInBlock(file, call, argument);
    return {
      splices: starlark.addTerms(file, argument.value, styleOf(file, call), { ...terms, block }),
      span: argument.value,
      check(after) {
        const { value } = keywordArgument(among(rulesOf(after), where), "deps");
        expect(termsOf(value)).toHaveLength(
          termsOf(argument.value).length + terms.before.length + 1,
        );
      },
    };
  },

  insertStatement(file, { where, which, add }) {
    const statement = among(
      file.statements.filter((each) => !starlark.isHeading(each)),
      where,
    );
    const place = among(["end", { before: statement }, { after: statement }], which);
    const srcs = stringList(add.toSorted(starlark.compareEntries));
    const code = starlark.ruleCode("filegroup", [
      ["srcs", srcs],
      ["name", starlark.stringCode("new")],
    ]);
    const splices = starlark.insertStatement(file, code, place);
    return {
      splices,
      span: { start: splices[0].start, end: splices[0].start },
      check: (after) => expect(after.statements).toHaveLength(file.statements.length + 1),
    };
  },

  ensureLoad(file, { where, which }) {
    const modules = [
      "@aspect_rules_ts//ts:defs.bzl",
      "@aspect_rules_ts//:a.bzl",
      "@a//b:c.bzl",
      "//x:y.bzl",
      ":z.bzl",
    ];
    const [module, symbol] = [among(modules, where), among(["a", "ts_project", "z"], which)];
    const splices = starlark.ensureLoad(file, module, symbol);
    const [load] = starlark.loadsOf(file);
    return {
      splices,
      span:
        module === load.module.value || !splices[0]
          ? load
          : { start: splices[0].start, end: splices[0].start },
      check(after) {
        expect(
          starlark.loadsOf(after).flatMap(({ symbols }) => symbols.map(({ local }) => local)),
        ).toContain(symbol);
        expect(starlark.ensureLoad(after, module, symbol)).toEqual([]);
      },
    };
  },

  removeStatement(file, { where }) {
    const statement = among(file.statements, where);
    if (starlark.commentsOnLines(file, statement).length > 0) return undefined;
    const [previous, next] = [-1, 1].map(
      (step) => file.statements[file.statements.indexOf(statement) + step],
    );
    return {
      splices: starlark.removeStatement(file, statement),
      span: {
        start: previous?.end ?? Number(file.text[0] === "\ufeff"),
        end: next?.start ?? file.text.length,
      },
      check: (after) =>
        expect(after.statements.map((each) => show(after, each))).toEqual(
          file.statements.filter((each) => each !== statement).map((each) => show(file, each)),
        ),
    };
  },
};

describe.each(Object.entries(EDITS))("%s", (_, makeEdit) => {
  test("has its effect, and changes no comment, line ending or byte elsewhere", () => {
    const property = fc.property(buildFile, choices, (text, choice) => {
      const file = parsed(text);
      const edit = makeEdit(file, choice);
      fc.pre(edit !== undefined);
      const after = parsed(applySplices(text, edit.splices));
      edit.check(after);
      expect(commentsOf(after)).toEqual(commentsOf(file));
      expect(after.text.slice(0, edit.span.start)).toBe(text.slice(0, edit.span.start));
      expect(after.text.endsWith(text.slice(edit.span.end))).toBe(true);
      expect(after.text).not.toMatch(text.includes("\r") ? /(?<!\r)\n|\r(?!\n)/ : /\r/);
    });
    fc.assert(property, { seed: SEED, numRuns: RUNS, includeErrorInReport: true });
  });

  test("leaves a file that buildifier accepted as buildifier would have it", () => {
    const texts = accepted(fc.sample(buildFile, { seed: SEED, numRuns: RUNS }));
    const picks = fc.sample(choices, { seed: SEED, numRuns: texts.length });
    const edited = texts.map((text, at) =>
      applySplices(text, makeEdit(parsed(text), picks[at])?.splices ?? []),
    );
    expect(edited.filter((text, at) => text !== texts[at]).length).toBeGreaterThan(RUNS / 5);
    formatAll(edited).forEach((text, at) => expect(edited[at], texts[at]).toBe(text));
  });
});

test("any bytes come back from decoding and encoding", () => {
  const property = fc.property(fc.uint8Array(), (bytes) => {
    expect(starlark.encode(starlark.decode(Buffer.from(bytes)))).toEqual(Buffer.from(bytes));
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS });
});

test("any text comes back from a literal", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: "binary-ascii" }));
  const property = fc.property(text, fc.constantFrom('"', "'"), (value, mark) => {
    expect(parsed(starlark.quote(value, mark)).statements[0].expression.value).toBe(value);
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS });
});
