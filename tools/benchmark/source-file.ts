import type { Random } from "./random.ts";

const SIZE = 5000;
const NOUNS = ["Order", "Invoice", "Account", "Session", "Ledger", "Parcel", "Route", "Quota"];

const HEADER = `/**
 * @license
 * Copyright the authors of this example. All rights reserved.
 * Use of this file is governed by the licence at the root of the repository.
 */
`;

type Block = (name: string) => string;

const BLOCKS: readonly Block[] = [
  (name) => `/** What the store keeps of each ${name}, apart from its history. */
export interface ${name}Record {
  readonly id: string;
  readonly createdAt: Date;
  readonly tags: ReadonlyArray<string>;
  readonly owner?: { name: string; email: string | null };
}`,
  (name) => `/** Reads a ${name} from a row. It is important that the required fields come first. */
export function parse${name}(row: string, strict = false): Map<string, number> {
  const fields = new Map<string, number>();
  for (const [index, cell] of Array.from(row.split(/[,;]\\s*/)).entries()) {
    if (strict && cell === "") throw new Error(\`cell \${index + 1} of "\${row}" is empty\`);
    fields.set(cell.trim(), index / row.length);
  }
  return fields;
}`,
  (name) => `export class ${name}Service<Item extends { id: string }> {
  private readonly items = new Map<string, Item>();

  constructor(private readonly fetchItem: (id: string) => Promise<Item>) {}

  // Takes it from the server only if it isn't here yet.
  async get(id: string): Promise<Item> {
    const item = this.items.get(id) ?? (await this.fetchItem(id));
    this.items.set(id, item);
    return item;
  }
}`,
  (name) => `export const ${name}Defaults = {
  retries: 3,
  timeoutMs: 30 * 1000,
  endpoint: "/api/v2/${name.toLowerCase()}",
  format: (value: number): string => (value < 0 ? \`(\${-value})\` : value.toFixed(2)),
} as const;`,
];

const COMPONENT: Block = (name) => `export function ${name}Card({ title }: { title: string }) {
  return <section className="card">{title ? <h2>{title}</h2> : <hr />}</section>;
}`;

function importOf(random: Random, specifier: string, index: number): string {
  const names = random.some(1 + random.below(4), NOUNS).map((noun) => `${noun}${index}`);
  if (random.chance(10)) return `import * as module${index} from "${specifier}";`;
  if (random.chance(10)) return `import default${index} from "${specifier}";`;
  const list = names.length > 3 ? `\n  ${names.join(",\n  ")},\n` : ` ${names.join(", ")} `;
  return `import ${random.chance(15) ? "type " : ""}{${list}} from "${specifier}";`;
}

/** About 5 KB of TypeScript. One file in fifty loads its last import lazily, far down. */
export function sourceFile(random: Random, name: string, specifiers: readonly string[]): string {
  const lazy = random.chance(2) ? specifiers.at(-1) : undefined;
  const statements = specifiers
    .filter((specifier) => specifier !== lazy)
    .map((specifier, index) => importOf(random, specifier, index));
  const parts = [HEADER + statements.join("\n")];
  const add = (block: Block): number => parts.push(block(`${random.pick(NOUNS)}_${parts.length}`));
  if (name.endsWith(".tsx")) add(COMPONENT);
  while (parts.reduce((size, part) => size + part.length, 0) < SIZE - 200) add(random.pick(BLOCKS));
  if (lazy !== undefined) parts.push(`export const loadLater = () => import("${lazy}");`);
  return `${parts.join("\n\n")}\n`;
}
