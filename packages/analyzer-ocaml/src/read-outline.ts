import { indexFrom, type Position } from "@deplark/engine";
import type { Node } from "web-tree-sitter";
import { findLandmarks, INDEXED, type Landmark } from "./landmarks.ts";
import {
  hasToken,
  isBuiltInExtension,
  nameOf,
  partsOf,
  partsOfType,
  positionOf,
  stepsOf,
} from "./nodes.ts";
import { type Binding, type Item, type Term, typeKey } from "./outline.ts";

export const MAX_NESTING = 200;

const EMPTY: Term = { kind: "body", items: [] };
const UNPACKED: Term = { kind: "opaque", description: "a first-class module" };
const ABSTRACT: Term = { kind: "opaque", description: "an abstract module type" };
const EXPANDED: Term = { kind: "opaque", description: "the output of a ppx" };

function beside(term: Term, items: readonly Item[]): Term {
  return items.length === 0 ? term : { kind: "beside", term, items };
}

function use(term: Term): Item {
  return { kind: "use", term };
}

function match(term: Term): Item {
  return use({ kind: "matched", term });
}

/** Turns the tree of a file without syntax errors into its outline. */
export class OutlineReader {
  /** Where modules first nest deeper than the limit. What lies deeper is not read. */
  tooDeep: Position | undefined;
  private readonly landmarks: readonly Landmark[];
  private depth = 0;

  constructor(root: Node) {
    this.landmarks = findLandmarks(root);
  }

  /** The items of a node, which may be a landmark itself. */
  itemsOf(node: Node | null | undefined): Item[] {
    return node ? this.scan(indexFrom(this.landmarks, node.startIndex), node.endIndex) : [];
  }

  private scan(from: number, end: number): Item[] {
    const items: Item[] = [];
    // Most files name a few modules many times, and only the first time in a scope tells anything.
    const named = new Set<string>();
    for (let index = from; ;) {
      const landmark = this.landmarks[index++];
      if (!landmark || landmark.start >= end) return items;
      if (landmark.end > end) continue;
      const isPath = landmark.type.endsWith("module_path");
      const text = isPath ? landmark.node.text : "";
      if (!isPath || !named.has(text)) {
        const next = index;
        const found = this.deeper(landmark.node, [], () => this.read(landmark, next));
        for (const item of found) items.push(item);
        if (isPath) named.add(text);
        else if (found.some(({ kind }) => kind !== "scope" && kind !== "use")) named.clear();
      }
      index = Math.max(index, indexFrom(this.landmarks, landmark.end));
    }
  }

  private deeper<Result>(node: Node, refused: Result, read: () => Result): Result {
    if (this.depth >= MAX_NESTING) {
      this.tooDeep ??= positionOf(node);
      return refused;
    }
    this.depth++;
    const result = read();
    this.depth--;
    return result;
  }

  /** `next` is the index of the first landmark inside this one. */
  private read({ node, type, end }: Landmark, next: number): Item[] {
    const field = (name: string): Term => this.termOf(node.childForFieldName(name));
    const inside = (): Item[] => this.scan(next, end);
    switch (type) {
      case "module_path":
      case "extended_module_path":
        return [use(this.termOf(node))];
      case "module_definition":
        return this.readModules(node);
      case "module_type_definition": {
        const key = typeKey(partsOfType(node, "module_type_name")[0]?.text ?? "");
        const term = node.childForFieldName("body") ? field("body") : ABSTRACT;
        return [{ kind: hasToken(node, ":=") ? "substitute" : "bind", key, term }];
      }
      case "open_module":
        return [{ kind: "open", term: field("module") }];
      case "include_module":
        return [{ kind: "include", term: field("module") }];
      case "include_module_type":
        return [{ kind: "include", term: field("module_type") }];
      case "local_open_expression":
      case "local_open_pattern":
      case "local_open_type": {
        const [path, ...rest] = partsOf(node);
        const open: Item = { kind: "open", term: this.termOf(path) };
        return [{ kind: "scope", items: [open, ...rest.flatMap((part) => this.itemsOf(part))] }];
      }
      case "package_expression":
      case "package_pattern":
      case "package_type":
        return partsOf(node)
          .filter((part) => part.type !== "module_name" && part.type !== "attribute_id")
          .map((part) => (type === "package_expression" ? match : use)(this.termOf(part)));
      case "unpacked": {
        const term = node.childForFieldName("module_type") ? field("module_type") : UNPACKED;
        return [{ kind: "scope", items: [{ kind: "bind", key: nameOf(node), term }, ...inside()] }];
      }
      case "attribute_payload":
        return [
          {
            kind: isBuiltInExtension(node.previousNamedSibling) ? "scope" : "payload",
            items: inside(),
          },
        ];
      default: {
        const indexed = INDEXED.get(type);
        if (indexed === undefined) return [{ kind: "scope", items: inside() }];
        if (node.childForFieldName("operator")) return inside();
        return [use({ kind: "path", steps: [indexed], ...positionOf(node) }), ...inside()];
      }
    }
  }

  private readModules(definition: Node): Item[] {
    const isRecursive = hasToken(definition, "rec");
    const bindings = partsOfType(definition, "module_binding").map((node) => {
      const [type, body] = [node.childForFieldName("module_type"), node.childForFieldName("body")];
      const term = this.functorOf(node, this.typed(body, type));
      return { key: nameOf(node), term, isLocal: hasToken(node, ":=") };
    });
    return isRecursive
      ? [{ kind: "recursive", bindings: bindings.map(({ key, term }) => ({ key, term })) }]
      : bindings.map(({ key, term, isLocal }) => ({
          kind: isLocal ? "substitute" : "bind",
          key,
          term,
        }));
  }

  /** A module holds what its type says, whatever more its body has. */
  private typed(body: Node | null, type: Node | null): Term {
    if (!type) return this.termOf(body);
    return beside(this.termOf(type), body ? [match(this.termOf(body))] : []);
  }

  private functorOf(node: Node, result: Term): Term {
    return partsOfType(node, "module_parameter").reduceRight((body: Term, each): Term => {
      const term = this.termOf(each.childForFieldName("module_type"));
      return { kind: "functor", parameter: { key: nameOf(each), term }, body };
    }, result);
  }

  private termOf(node: Node | null | undefined): Term {
    return node ? this.deeper(node, EMPTY, () => this.readTerm(node)) : EMPTY;
  }

  private readTerm(node: Node): Term {
    const child = (name: string): Node | null => node.childForFieldName(name);
    switch (node.type) {
      case "module_path":
      case "extended_module_path":
      case "module_type_path": {
        const { steps, applied } = stepsOf(node);
        const path: Term = { kind: "path", steps, ...positionOf(node) };
        return beside(
          path,
          applied.map((argument) => match(this.termOf(argument))),
        );
      }
      case "structure":
      case "signature":
        return { kind: "body", items: this.itemsOf(node) };
      case "functor":
        return this.functorOf(node, this.termOf(child("body")));
      case "functor_type": {
        const body = this.termOf(child("codomain"));
        const parameter: Binding = { key: "_", term: this.termOf(child("domain")) };
        return child("domain") ? { kind: "functor", parameter, body } : this.functorOf(node, body);
      }
      case "module_application": {
        const applied: Term = { kind: "apply", functor: this.termOf(child("functor")) };
        return beside(applied, [match(this.termOf(child("argument")))]);
      }
      case "typed_module_expression":
        return this.typed(child("module"), child("module_type"));
      case "packed_module": {
        const [type, coercion] = [child("module_type"), child("coercion")];
        const declared = type ? this.termOf(type) : UNPACKED;
        const term = coercion ? beside(this.termOf(coercion), [use(declared)]) : declared;
        return beside(term, this.itemsOf(child("value")));
      }
      case "module_type_of":
        return { kind: "matched", term: this.termOf(child("module")) };
      case "module_type_constraint":
        return partsOf(node)
          .slice(1)
          .reduce((base, each) => this.constrain(base, each), this.termOf(child("module_type")));
      case "parenthesized_module_expression":
      case "parenthesized_module_type":
        return this.termOf(partsOf(node)[0]);
      default:
        return beside(EXPANDED, this.itemsOf(node));
    }
  }

  /** The left side of a constraint names a part of the signature, and is no use of a module. */
  private constrain(base: Term, constraint: Node): Term {
    const parts = partsOf(constraint);
    const left = parts.findIndex(({ type }) => type.endsWith("_path"));
    const [path, ...right] = parts.slice(left);
    if (constraint.type === "constrain_type" || !path) {
      const items = right.flatMap((part) => this.itemsOf(part));
      return base.kind === "beside"
        ? beside(base.term, [...base.items, ...items])
        : beside(base, items);
    }
    const { steps } = stepsOf(path);
    const value: Term = { kind: "matched", term: this.termOf(right[0]) };
    if (hasToken(constraint, ":=")) return beside({ kind: "with", base, steps }, [use(value)]);
    return { kind: "with", base, steps, value };
  }
}
