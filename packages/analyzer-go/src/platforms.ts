import { baseName, lazy } from "@deplark/bazel";

export interface Platform {
  readonly os: string;
  readonly arch: string;
}

const words = (text: string): string[] => text.split(/\s+/);

/** The platforms that Gazelle writes keys for. rules_go has a `config_setting` for each. */
const ARCHS_BY_OS: Readonly<Record<string, string>> = {
  aix: "ppc64",
  android: "386 amd64 arm arm64",
  darwin: "386 amd64 arm arm64",
  dragonfly: "amd64",
  freebsd: "386 amd64 arm arm64",
  illumos: "amd64",
  ios: "amd64 arm64",
  js: "wasm",
  linux: "386 amd64 arm arm64 mips mips64 mips64le mipsle ppc64 ppc64le riscv64 s390x",
  netbsd: "386 amd64 arm arm64",
  openbsd: "386 amd64 arm arm64",
  osx: "386 amd64 arm arm64",
  plan9: "386 amd64 arm",
  qnx: "386 amd64 arm arm64",
  solaris: "amd64",
  windows: "386 amd64 arm arm64",
};

/** Systems that rules_go has keys for since version 0.50, although Go itself does not know them. */
export const BAZEL_ONLY: readonly string[] = ["osx", "qnx"];

export const keyedPlatforms = lazy((): readonly Platform[] =>
  Object.entries(ARCHS_BY_OS).flatMap(([os, archs]) => words(archs).map((arch) => ({ os, arch }))),
);

const UNIX = words(
  "aix android darwin dragonfly freebsd hurd illumos ios linux netbsd openbsd solaris",
);
const SYSTEMS = [...UNIX, ...words("js nacl plan9 wasip1 windows zos")];
const ARCHS = words(`386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 mips64le
  mips64p32 mips64p32le ppc ppc64 ppc64le riscv riscv64 s390 s390x sparc sparc64 wasm`);

/** The system whose files another system compiles too. */
const PARENTS: Readonly<Record<string, string>> = {
  android: "linux",
  illumos: "solaris",
  ios: "darwin",
};

/** The tag that by convention no build sets. */
export const NEVER = "ignore";

/** The tags that the name of a file stands for: `linux` and `arm` for `x_linux_arm_test.go`. */
export function tagsOfName(path: string): string[] {
  const [stem = ""] = baseName(path).split(".");
  if (stem === "" || stem.startsWith("_")) return [NEVER];
  const parts = stem.split("_").slice(1);
  if (parts.at(-1) === "test") parts.pop();
  const [last = "", before = ""] = parts.reverse();
  if (SYSTEMS.includes(before) && ARCHS.includes(last)) return [before, last];
  return SYSTEMS.includes(last) || ARCHS.includes(last) ? [last] : [];
}

/** Whether Go sets a tag on a platform. It is `undefined` for a tag that is about something else. */
export function platformTag({ os, arch }: Platform, tag: string): boolean | undefined {
  if (tag === os || tag === arch || tag === PARENTS[os]) return true;
  if (tag === "unix") return UNIX.includes(os);
  return SYSTEMS.includes(tag) || ARCHS.includes(tag) ? false : undefined;
}
