import { fail, spend, spendOnScan, type Thread } from "@deplark/interpreter";
import { Matcher, MatcherInput, RE2JS, RE2JSException } from "re2js";

const STEPS_TO_COMPILE = 50;
const STEPS_TO_FOLD = 50_000;
const MOST_PATTERNS = 100;

const compiled = new Map<string, RE2JS>();
/**
 * The patterns that each thread has paid to compile. A thread pays even for a cached pattern, so
 * that its count of steps does not depend on what ran before it.
 */
const paid = new WeakMap<Thread, Set<string>>();

/**
 * A text that charges steps as the matcher reads it. The cost cannot be known in advance: one
 * search is linear, but `find_all` makes many searches, and each may read to the end of the text.
 */
class MeteredText extends String {
  constructor(
    private readonly text: string,
    private readonly stepsPerRead: number,
  ) {
    super(text);
  }

  override charCodeAt(offset: number): number {
    spend(this.stepsPerRead);
    return this.text.charCodeAt(offset);
  }

  override indexOf(part: string, from = 0): number {
    const at = this.text.indexOf(part, from);
    spendOnScan(((at < 0 ? this.length : at) - from + part.length) * (1 / 4 + part.length / 64));
    return at;
  }

  override substring(start: number, end: number): string {
    return this.text.substring(start, end);
  }
}

function compile(pattern: string): RE2JS {
  try {
    const program = compiled.get(pattern) ?? RE2JS.compile(pattern);
    if (compiled.size >= MOST_PATTERNS) compiled.clear();
    compiled.set(pattern, program);
    return program;
  } catch (error) {
    if (error instanceof RE2JSException) fail(error.message);
    throw error;
  }
}

/** Ignoring case makes the compiler visit every character of a range. */
function stepsToFold(pattern: string): number {
  const wide = /\(\?[a-zU]{0,3}i/.test(pattern) && pattern.match(/-(?:\\x\{|[^\s -~])/g);
  return wide ? wide.length * STEPS_TO_FOLD : 0;
}

/** A matcher whose work counts against the limit of a thread. */
export function matcherOf(pattern: string, text: string, thread: Thread): Matcher {
  const patterns = paid.get(thread) ?? new Set();
  const isNew = !patterns.has(pattern);
  paid.set(thread, patterns);
  if (isNew) thread.step(STEPS_TO_COMPILE * (pattern.length + 10) + stepsToFold(pattern));
  const program = compile(pattern);
  const size = program.programSize();
  thread.step(size * (isNew ? STEPS_TO_COMPILE : 1));
  if (patterns.size < MOST_PATTERNS) patterns.add(pattern);
  const metered = new MeteredText(text, 1 / 4 + size / 64);
  return new Matcher(program, MatcherInput.utf16(metered));
}
