import { stringValue, type Token, tokenize } from "./tokens.ts";

/** What a file says of itself, as far as that names a new rule. */
export interface Header {
  readonly package: string;
  readonly goPackage: string | undefined;
}

export function readHeader(text: string): Header {
  const next = tokenize(text);
  let pkg = "";
  let goPackage: string | undefined;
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
    if (keyword === "package") pkg = words.join("");
    if (keyword === "option" && words[0] === "go_package") {
      goPackage = stringValue(statement.filter(({ kind }) => kind === "string"));
    }
    statement = [];
  }
  return { package: pkg, goPackage };
}
