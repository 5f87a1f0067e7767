import { type Analyzer, formatLocation, type Kind, type Location } from "@deplark/engine";
import { fail, repr, type Thread, type Value } from "@deplark/interpreter";
import { builtin } from "./builtin.ts";
import { type Callback, placeOf, type Print } from "./callback.ts";
import {
  expectBool,
  expectChoice,
  expectEntries,
  expectFunction,
  expectString,
  expectStrings,
} from "./expect.ts";

export interface LanguageDefinition {
  readonly name: string;
  readonly location: Location;
  readonly extensions: readonly string[];
  readonly kinds: Readonly<Record<string, Kind>>;
  readonly read: Callback;
  readonly provides: Callback | undefined;
  readonly resolve: Callback | undefined;
  /** The language's own name, unless it shares the names of another. */
  readonly namespace: string;
}

const SUBJECTS = ["dep", "target", "change"] as const;
export type Subject = (typeof SUBJECTS)[number];

export interface Validator extends Callback {
  readonly subject: Subject;
}

const KIND_KEYS = ["srcs", "deps", "exports", "leaf", "private_deps"] as const;

function expectName(text: string, what: string): string {
  if (/^[A-Za-z_]\w*$/.test(text)) return text;
  return fail(`${what}: got ${repr(text)}, want a name of letters, digits and underscores`);
}

function toKind(name: string, description: Value): Kind {
  const what = `kinds[${repr(name)}]`;
  const given = new Map(
    expectEntries(description, what).map(([key, value]) => {
      return [expectChoice(key, `a key of ${what}`, KIND_KEYS), value];
    }),
  );
  const attributes = (key: (typeof KIND_KEYS)[number]): string[] | undefined => {
    const value = given.get(key);
    const place = `${what}[${repr(key)}]`;
    if (value === undefined) return undefined;
    const names = typeof value === "string" ? [value] : expectStrings(value, place);
    return [...new Set(names.map((each) => expectName(each, place)))];
  };
  return {
    srcs: attributes("srcs") ?? ["srcs"],
    deps: attributes("deps") ?? ["deps"],
    exports: attributes("exports") ?? [],
    isLeaf: expectBool(given.get("leaf") ?? false, `${what}["leaf"]`),
    hasPrivateDeps: expectBool(given.get("private_deps") ?? false, `${what}["private_deps"]`),
  };
}

function toExtensions(value: Value): string[] {
  const extensions = expectStrings(value, "extensions");
  const wrong = extensions.find((extension) => !/^\.[^\s/*]+$/.test(extension));
  if (wrong !== undefined) fail(`extensions: got ${repr(wrong)}, want an ending such as ".sh"`);
  return extensions.length > 0 ? extensions : fail("extensions must not be empty");
}

/** Collects what the extension files add while they load. */
export class Registry {
  readonly languages: LanguageDefinition[] = [];
  readonly validators: Validator[] = [];
  /** Every function that the files registered. */
  readonly functions: Value[] = [];
  isOpen = true;

  constructor(
    private readonly builtIn: readonly Analyzer[],
    private readonly print: Print,
  ) {}

  readonly addLanguage = builtin(
    "add_language",
    ["name", "extensions", "kinds", "read", "provides?", "resolve?", "shares_names_with?"],
    ([given, extensions, kinds, read, provides = null, resolve = null, host = null], thread) => {
      const location = this.placeOfCall(thread);
      const name = this.toLanguageName(given);
      const callback = (value: Value, what: string): Callback => {
        return this.callback(value, what, `the ${what} function of ${name}`, location);
      };
      this.languages.push({
        name,
        location,
        extensions: toExtensions(extensions),
        kinds: this.toKinds(kinds),
        read: callback(read, "read"),
        provides: provides === null ? undefined : callback(provides, "provides"),
        resolve: resolve === null ? undefined : callback(resolve, "resolve"),
        namespace: host === null ? name : this.namespaceOf(host, name),
      });
      return null;
    },
  );

  readonly addValidator = builtin(
    "add_validator",
    ["subject", "function"],
    ([given, value], thread) => {
      const location = this.placeOfCall(thread);
      const subject = expectChoice(given, "subject", SUBJECTS);
      const role = `the "${subject}" validator added at ${formatLocation(location)}`;
      this.validators.push({ subject, ...this.callback(value, "function", role, location) });
      return null;
    },
  );

  private placeOfCall(thread: Thread): Location {
    if (!this.isOpen) fail("it can be called only while extensions load, and not from a test");
    return placeOf(thread);
  }

  private callback(value: Value, what: string, role: string, location: Location): Callback {
    this.functions.push(expectFunction(value, what));
    return { function: value, role, location, print: this.print };
  }

  private toLanguageName(value: Value): string {
    const name = expectName(expectString(value, "name"), "name");
    if (this.builtIn.some((each) => !each.optIn && isCalled(each, name))) {
      fail(`"${name}" is the name of a built-in language`);
    }
    const other = this.languages.find((each) => each.name === name);
    if (other) fail(`"${name}" was already added at ${formatLocation(other.location)}`);
    return name;
  }

  private namespaceOf(value: Value, sharer: string): string {
    const name = expectString(value, "shares_names_with");
    const hosts = [...this.languages, ...this.builtIn].filter((each) => {
      return each.namespace !== undefined && each.name !== sharer;
    });
    const namespace = hosts.find((each) => each.name === name)?.namespace;
    if (namespace !== undefined) return namespace;
    const known = [...new Set(hosts.map((each) => each.name))].join(", ");
    return fail(
      `shares_names_with: got ${repr(name)}, want another language that shares its names or was added before this one (${known})`,
    );
  }

  private toKinds(value: Value): Record<string, Kind> {
    const kinds = expectEntries(value, "kinds").map(([name, description]) => {
      const other = this.languages.find((each) => Object.hasOwn(each.kinds, name));
      if (other) {
        fail(`${name} is a kind of "${other.name}", added at ${formatLocation(other.location)}`);
      }
      return [expectName(name, "a key of kinds"), toKind(name, description)] as const;
    });
    return kinds.length > 0 ? Object.fromEntries(kinds) : fail("kinds must not be empty");
  }
}

export function isCalled({ name, aliases = [] }: Analyzer, word: string): boolean {
  return name === word || aliases.includes(word);
}
