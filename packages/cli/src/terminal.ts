const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Paint = (colour: keyof typeof COLOURS, text: string) => string;

/** Colours text if the stream is a terminal and `NO_COLOR` does not forbid it. */
export function painterFor(stream: NodeJS.WriteStream): Paint {
  const isColoured = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return (colour, text) => (isColoured ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text);
}

const CONTROL_CHARACTER = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** GitHub Actions obeys `##[name]` anywhere in a line of the log, and `::name::` at its start. */
const WORKFLOW_COMMAND = /(?<=##)\[|:(?<=^\s*:)(?=:)/g;

/**
 * Text from a repository, with whatever could steer a terminal, fake a line or give a command to
 * GitHub Actions spelled out.
 */
export function printable(text: string): string {
  return text.replace(CONTROL_CHARACTER, spellOut).replace(WORKFLOW_COMMAND, spellOut);
}

function spellOut(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

export interface Progress {
  update(done: number, total: number): void;
  clear(): void;
}

/** A line on standard error that appears only on a terminal, and only if the run takes a while. */
export function progressLine(): Progress {
  const stream = process.stderr;
  let due = stream.isTTY && process.env.TERM !== "dumb" ? performance.now() + 300 : Infinity;
  let isShown = false;
  return {
    update(done, total) {
      if (performance.now() < due) return;
      due = performance.now() + 100;
      isShown = true;
      stream.write(`\r\x1b[KReading package ${done + 1} of ${total}`);
    },
    clear() {
      if (isShown) stream.write("\r\x1b[K");
    },
  };
}
