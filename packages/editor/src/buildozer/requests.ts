import type { Location } from "@deplark/starlark";
import { EditError } from "../edit-error.ts";
import { type Command, COMMANDS } from "./commands.ts";

export interface Invocation {
  readonly command: Command;
  readonly words: string[];
  /** As the user wrote it. */
  readonly text: string;
}

/** Commands to run, in order, on one target. */
export interface Request {
  readonly target: string;
  readonly invocations: readonly Invocation[];
  /** Its line in a command file. */
  readonly origin?: Location;
}

/** Sorts the arguments into commands and targets. Every command applies to every target. */
export function parseArguments(args: readonly string[]): Request[] {
  const invocations: Invocation[] = [];
  const targets: string[] = [];
  for (const text of args) {
    const [name, ...words] = splitWords(text);
    if (name === undefined) throw new EditError("an argument is empty");
    const command = COMMANDS.get(name);
    if (!command) targets.push(text);
    else if (command.least <= words.length && words.length <= command.most) {
      invocations.push({ command, words, text });
    } else {
      const amount = words.length < command.least ? "few" : "many";
      const usage = `${name} ${command.usage}`.trim();
      throw new EditError(`'${text}' has too ${amount} words; the form is '${usage}'`);
    }
  }
  return targets.map((target) => ({ target, invocations }));
}

/** A line is a command line with `|` between its arguments. `*` there stands for `targets`. */
export function parseCommandFile(
  file: string,
  text: string,
  targets: readonly string[],
): Request[] {
  return text.split(/\r\n?|\n/).flatMap((untrimmed, index) => {
    const line = untrimmed.trim();
    if (line === "" || line.startsWith("#")) return [];
    const args = line.split(/(?<=[^\\])\|/).map((arg) => arg.replaceAll("\\|", "|"));
    const origin = { file, line: index + 1, column: 1 };
    try {
      const requests = parseArguments(args[1] === "*" ? [args[0] ?? "", ...targets] : args);

      return requests.map((request) => ({ ...request, origin }));
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      throw new EditError(error.reason, origin);
    }
  });
}

/** Splits at spaces and line breaks, except those that follow a backslash. */
function splitWords(text: string): string[] {
  return (text.match(/(?:\\[ \n]|[^ \n])+/g) ?? []).map((word) => word.replace(/\\([ \n])/g, "$1"));
}
