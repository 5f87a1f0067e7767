import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FILES_PER_PACKAGE, generateWorkspace, packagePath } from "./generate.ts";
import { type Job, runOnce } from "./measure.ts";

const DEPLARK = join(import.meta.dirname, "../../dist/deplark.js");
const FLOOR = join(import.meta.dirname, "floor.mjs");
const SMALL = 100;

/** Some jobs, and the pairs of them whose times are to be compared. */
export interface Suite {
  readonly title: string;
  readonly jobs: readonly Job[];
  readonly ratios: readonly (readonly [Job, Job])[];
}

/** A real repository, which is only read. Its deps may be stale, and some imports unresolved. */
export function checkoutSuite(root: string, gazelle: string | undefined, scratch: string): Suite {
  const { read, stat } = floors(root);
  const { cold, warm } = wholeRuns(root, join(scratch, "checkout-cache"), [0, 1, 3]);
  const peers = (gazelle === undefined ? [] : [gazelle]).map((program): Job => {
    const command = [program, "-lang=proto", "-mode=diff", `-repo_root=${root}`];
    return { name: "Gazelle", directory: root, command, statuses: [0, 1] };
  });
  return {
    title: root,
    jobs: [read, stat, ...peers, cold, warm],
    ratios: [
      ...peers.flatMap((peer) => [[cold, peer] as const, [warm, peer] as const]),
      [cold, read],
      [warm, stat],
    ],
  };
}

/** A generated monorepo, with one of a tenth of its size and a small one to hold it against. */
export function generatedSuite(packages: number, scratch: string): Suite {
  function generate(name: string, size: number): string {
    console.error(`Generating ${size} packages`);
    generateWorkspace(join(scratch, name), size);
    return join(scratch, name);
  }
  const root = generate("whole", packages);
  const tenthRoot = generate("tenth", Math.ceil(packages / 10));
  const smallRoot = generate("small", SMALL);

  const { read, stat } = floors(root);
  const { cold, warm } = wholeRuns(root, `${root}-cache`, [0]);
  const tenth = {
    ...wholeRuns(tenthRoot, `${tenthRoot}-cache`, [0]).cold,
    name: "empty cache, a tenth of the files",
  };
  const edits = EDITS.map((edit) => {
    const large = afterEdit(root, packages, edit, scratch);
    const small = afterEdit(smallRoot, SMALL, edit, scratch);
    return [large, { ...small, name: `${small.name}, ${SMALL} packages` }] as const;
  });
  return {
    title: `${packages} packages, ${packages * FILES_PER_PACKAGE} TypeScript files`,
    jobs: [read, stat, cold, warm, tenth, ...edits.flat()],
    ratios: [[cold, read], [warm, stat], ...edits, [cold, tenth]],
  };
}

function floors(directory: string): Record<"read" | "stat", Job> {
  const floor = (kind: string): Job => {
    const command = [process.execPath, FLOOR, kind];
    return { name: `${kind} floor`, directory, command, statuses: [0] };
  };
  return { read: floor("read"), stat: floor("stat") };
}

function deplark(cache: string, ...args: string[]): string[] {
  return [process.execPath, DEPLARK, "--diff", "--cache-dir", cache, ...args];
}

/** The warm run has to come after the cold one, which fills its cache. */
function wholeRuns(
  directory: string,
  cache: string,
  statuses: readonly number[],
): Record<"cold" | "warm", Job> {
  const warm = { name: "warm", directory, command: deplark(cache), statuses };
  const prepare = (): void => rmSync(cache, { recursive: true, force: true });
  return { cold: { ...warm, name: "empty cache", prepare }, warm };
}

interface Edit {
  readonly name: string;
  /** What the last package of a workspace of this size comes to import. */
  readonly specifier: (packages: number) => string;
  readonly status: number;
}

const EDITS: readonly Edit[] = [
  { name: "same deps", specifier: () => "./model", status: 0 },
  // The worst new dep, since the search for a cycle has the most packages below it.
  {
    name: "new dep",
    specifier: (packages) => packagePath(packages - 2).replace("packages", "@repo"),
    status: 1,
  },
];

/** A run on the last package, with a cache from before one of its files gained an import. */
function afterEdit(directory: string, packages: number, edit: Edit, scratch: string): Job {
  const pkg = packagePath(packages - 1);
  const file = join(directory, pkg, "index.ts");
  const before = readFileSync(file, "utf8");
  const command = deplark(`${directory}-cache`, pkg);
  const name = `one directory, ${edit.name}`;
  function prepare(): void {
    runOnce({ name: `before ${name}`, directory, command, statuses: [0] }, scratch);
    writeFileSync(file, `import "${edit.specifier(packages)}";\n${before}`);
  }
  const restore = (): void => writeFileSync(file, before);
  return { name, directory, command, statuses: [edit.status], prepare, restore };
}
