// Generates BUILD files as people write them, and worse.
import fc from "fast-check";

export const SEED = 20_26;
export const LIBRARIES = ["auth", "cart", "lib/a", "lib/a/b", "plot", "zone"];
export const LABELS = LIBRARIES.map((path) => `//${path}`);
export const CONDITIONS = ["//os:linux", "//conditions:default"];

/** Lone surrogates stand for bytes that are not UTF-8. */
const COMMENTS = ["# note", "#", "# Größe 📦", '# "a", [b] (c', "#x,", "# caf\udce9 \udcff"];

/** The text of a file with the rules `r0`, `r1` and so on, whose sources are `r0.ts` and so on. */
export const buildFile: fc.Arbitrary<string> = fc
  .array(fc.nat(), { minLength: 400, maxLength: 400 })
  .map((numbers) => write(numbers));

function write(numbers: number[]): string {
  let next = 0;
  // Smaller numbers give plainer files, so that a failure shrinks to a readable one.
  const below = (limit: number) => (numbers[next++ % numbers.length] ?? 0) % limit;
  const oneIn = (odds: number) => below(odds) === odds - 1;
  const pick = <T>(...choices: T[]) => choices[below(choices.length)] as T;

  const mark = pick('"', "'");
  const unit = pick("    ", "  ", "\t");
  const equals = pick(" = ", "=", " =  ");
  const commentOdds = pick(1000, 8, 3);
  let count = 0;
  const comment = () => `${pick(...COMMENTS)}${count++}`;
  const after = () => (oneIn(commentOdds) ? `  ${comment()}` : pick("", "", "", " "));
  const above = (indent: string) =>
    oneIn(commentOdds) ? `${pick("", "", "\n")}${indent}${comment()}\n` : "";
  const string = (value: string) => mark + value + mark;

  type Part = (indent: string) => string;
  function brackets([open, close]: string, parts: Part[], indent: string): string {
    const layout = pick("block", "block", "line", "hanging", "commaFirst", "chaos");
    const inner = indent + unit;
    const items = parts.map((part) => part(layout === "line" ? indent : inner));
    const final = items.length > 0 && !items.at(-1)?.startsWith("*") ? pick(",", "") : "";
    const comma = (index: number) => (index < items.length - 1 ? "," : final);
    if (layout === "line") return open + items.join(pick(", ", ",")) + pick("", final) + close;
    if (layout === "hanging") {
      return (
        open +
        items.reduce((all, item) => `${all && `${all},${after()}\n${inner}`}${item}`, "") +
        close
      );
    }
    if (layout === "chaos") {
      const gap = () => pick("", " ", `${after()}\n${above(inner)}${inner}`, "\n\n", " \\\n");
      return (
        open + gap() + items.map((item, at) => item + gap() + comma(at) + gap()).join("") + close
      );
    }
    const lines = items.map((item, at) =>
      layout === "block"
        ? `${above(inner)}${inner}${item}${comma(at)}${after()}\n`
        : `${above(inner)}${indent}${at > 0 ? "," : " "} ${item}${after()}\n`,
    );
    return `${open}${after()}\n${lines.join("")}${above(inner)}${indent}${close}`;
  }

  function list(pool: string[]): Part {
    const chosen = pool.splice(0).filter((label) => oneIn(2) || !pool.push(label));
    if (oneIn(4)) chosen.reverse();
    const parts = chosen.map((label) => () => string(label));
    if (oneIn(8)) parts.splice(below(parts.length + 1), 0, () => "ONE");
    return (indent) => brackets("[]", parts, indent);
  }

  function deps(): Part {
    const pool = [...LABELS];
    const select = (): Part => (indent) => {
      const entries = CONDITIONS.map((key): Part => {
        const branch = list([...pool]);
        return (inner) => `${string(key)}: ${branch(inner)}`;
      });
      return `select(${brackets("{}", entries, indent)})`;
    };
    const shape = pick("l", "l", "l", "lv", "vl", "v", "ls", "s", "sl", "ll", "p", "c", "n");
    const [first, second] = [list(pool), shape === "ll" ? list(pool) : undefined];
    const terms = [...shape].map((letter, at): Part => {
      if (letter === "l") return at === 1 && second ? second : first;
      if (letter === "s") return select();
      if (letter === "p") return (indent) => `(${first(indent)})`;
      return () => ({ v: "COMMON", c: "COMMON if COMMON else []" })[letter] ?? "None";
    });
    return (indent) => terms.map((term) => term(indent)).join(pick(" + ", "+"));
  }

  function rule(name: string): string {
    const keyword =
      (key: string, value: Part): Part =>
      (indent) =>
        key + equals + value(indent);
    const parts = [
      keyword("name", () => string(name)),
      keyword("srcs", (indent) => brackets("[]", [() => string(`${name}.ts`)], indent)),
    ];
    if (oneIn(3)) parts.push(keyword("doc", () => `"""one # two\n  three"""`));
    if (!oneIn(4)) parts.push(keyword("deps", deps()));
    if (oneIn(4)) parts.reverse();
    if (oneIn(10)) parts.push(() => "**EXTRA");
    return `ts_project${brackets("()", parts, "")}`;
  }

  const symbols = ["@aspect_rules_ts//ts:defs.bzl", "ts_project"].map(
    (value) => () => string(value),
  );
  const statements = [
    ...(oneIn(4) ? ['"""About."""'] : []),
    `load${brackets("()", symbols, "")}`,
    `COMMON = [${string("@other//:common")}]`,
    `ONE = ${string("@other//:one")}${pick("\n", "; ")}EXTRA = {}`,
    ...Array.from({ length: 1 + below(3) }, (_, index) => rule(`r${index}`)),
  ];
  const text = statements
    .map((statement) => `${above("")}${statement}${after()}\n${above("")}${pick("\n", "", "\n\n")}`)
    .join("");
  const ended = oneIn(6) ? text.trimEnd() : text;
  return (oneIn(10) ? "\ufeff" : "") + (oneIn(4) ? ended.replaceAll("\n", "\r\n") : ended);
}
