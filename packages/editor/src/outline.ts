import type { Position, StarlarkFile } from "@deplark/starlark";

/** A node of the tree that `deplark query --tree` prints. */
export interface Outline {
  /** What the node is to its parent, such as `callee` or `items`. */
  readonly role: string;
  readonly kind: string;
  readonly start: Position;
  readonly end: Position;
  /** The source of a node that has no children. */
  readonly text?: string;
  readonly operator?: string;
  readonly children: readonly Outline[];
}

/** The statements and comments of a file in order, each with all that is in it. */
export function outline(file: StarlarkFile): Outline[] {
  function describe(role: string, value: unknown): Outline[] {
    if (Array.isArray(value)) return value.flatMap((item) => describe(role, item));
    if (!isNode(value)) return [];
    // The `call` field of a load repeats the load's other fields.
    const fields = Object.entries(value).filter(([name]) => name !== "call");
    const children = fields.flatMap(([name, part]) => describe(name, part)).sort(byPlace);
    const operator = "operator" in value && typeof value.operator === "string" && value.operator;
    return [
      {
        role,
        kind: value.kind,
        start: file.lines.position(value.start),
        end: file.lines.position(value.end),
        ...(children.length === 0 && { text: file.text.slice(value.start, value.end) }),
        ...(operator && { operator }),
        children,
      },
    ];
  }
  const comments = file.comments.map((comment) => ({ ...comment, kind: "comment" }));
  return [...describe("statements", file.statements), ...describe("comments", comments)].sort(
    byPlace,
  );
}

function isNode(value: unknown): value is { kind: string; start: number; end: number } {
  return typeof value === "object" && value !== null && "kind" in value && "start" in value;
}

function byPlace({ start: a }: Outline, { start: b }: Outline): number {
  return a.line - b.line || a.column - b.column;
}
