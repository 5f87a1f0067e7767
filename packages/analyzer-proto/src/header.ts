import { withLineFeeds } from "@deplark/bazel";
import type { Schema } from "@deplark/engine";
import { stringValue, type Token, tokenize } from "./tokens.ts";

/** What the top level of a file declares, which names new rules and generated code. */
export type Header = Pick<Schema, "package" | "edition" | "options" | "types" | "services">;

export function readHeader(text: string): Header {
  const next = tokenize(withLineFeeds(text));
  let pkg = "";
  let edition: string | undefined;
  const options: [string, string][] = [];
  const types: string[] = [];
  const services: string[] = [];
  let depth = 0;
  let statement: Token[] = [];

  for (let token = next(); token.kind !== "end"; token = next()) {
    if (token.text === "{") depth++;
    if (token.text === "}") depth--;
    if (depth > 0) continue;
    if (token.text !== ";" && token.text !== "}") {
      statement.push(token);
      continue;
    }
    const [keyword, ...words] = statement.map((each) => each.text);
    const name = words.at(-1) ?? "";
    if (keyword === "package") pkg = words.join("");
    else if (keyword === "edition") edition = stringValue(statement.slice(2));
    else if (keyword === "service") services.push(name);
    else if (keyword === "option") {
      const strings = statement.filter(({ kind }) => kind === "string");
      options.push([
        words.slice(0, words.indexOf("=")).join(""),
        strings.length > 0 ? stringValue(strings) : name,
      ]);
    } else if ([keyword, words[0]].some((word) => word === "message" || word === "enum"))
      types.push(name);
    statement = [];
  }
  return { package: pkg, edition, options: Object.fromEntries(options), types, services };
}
