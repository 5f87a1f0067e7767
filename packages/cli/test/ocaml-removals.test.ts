// What proves an OCaml dep unused, and what does not.
import { describe, expect, test } from "vitest";
import { sandbox } from "./sandbox.ts";

const PUBLIC = 'visibility = ["//visibility:public"]';

function rule(name: string, deps: string[] = [], more = PUBLIC) {
  const struct = `${name.toLowerCase()}.ml`;
  return `ocaml_module(name = "${name}", struct = "${struct}", ${more}, deps = ${JSON.stringify(deps)})\n`;
}

/** Runs twice, since the second run must find nothing to do. */
function update(files: Record<string, string>) {
  const workspace = sandbox(files);
  const { diagnostics } = JSON.parse(workspace.run(["--check", "--json"]).stdout);
  const { status, output } = workspace.run();
  const changesIn = (text: string) => text.match(/(?<=^ +)[+-] \S+/gm) ?? [];
  expect(changesIn(workspace.run().output)).toEqual([]);
  return { status, output, diagnostics, changes: changesIn(output) };
}

test("a comment that is not closed is a syntax error", () => {
  const comments = ["(* half", "(* a (* b *)", '(* 5" disk *)', "(* {| *)"];
  const { status, output, changes } = update({
    "BUILD.bazel": [...comments.map((_, i) => rule(`C${i}`, [":B"])), rule("B")].join(""),
    ...Object.fromEntries(comments.map((text, i) => [`c${i}.ml`, `\n${text}\nlet x = B.x (**)`])),
    "b.ml": "let x = 1 (* closed by the last byte *)",
  });
  expect(output.match(/\w+\.ml:\d+:\d+(?=: error: syntax error)/g)).toEqual(
    comments.map((_, i) => `c${i}.ml:2:1`),
  );
  expect([status, changes]).toEqual([3, []]);
});

describe("a dep that a rule above lives on", () => {
  const up = rule("Up", ["//a:Lib"]);
  const files = {
    "a/BUILD.bazel": rule("Lib", [":Base"]) + rule("Base"),
    "a/lib.ml": "let x = 1",
    "a/base.ml": "let x = 1",
    "b/BUILD.bazel": up,
    "b/up.ml": "let x = Lib.x + Base.x",
  };

  test("moves up to that rule", () => {
    expect(update(files).changes).toEqual(["- //a:Base", "+ //a:Base"]);
  });

  test.each([
    ["is ignored", { "b/BUILD.bazel": `# deplark:ignore\n${up}` }],
    ["is kept", { "b/BUILD.bazel": `# keep\n${up}` }],
    ["has a kept list", { "b/BUILD.bazel": up.replace("deps", "\n# keep\ndeps") }],
    ["has its language turned off", { "b/BUILD.bazel": `# deplark:lang proto\n${up}` }],
    ["has an excluded source", { "b/BUILD.bazel": `# gazelle:exclude up.ml\n${up}` }],
    ["has a syntax error", { "b/up.ml": "let x = Base.x +" }],
    [
      "may not see it",
      { "a/BUILD.bazel": rule("Lib", [":Base"]) + rule("Base", [], "visibility = []") },
    ],
  ])("stays if that rule %s", (_, changed) => {
    const { output, changes } = update({ ...files, ...changed });
    expect(changes).toEqual([]);
    expect(output).toMatch(/note: no import of \/\/a:Base .* because \/\/b:Up gets/);
  });

  test("goes if an ignored rule does not name it", () => {
    const changed = { "b/BUILD.bazel": `# deplark:ignore\n${up}`, "b/up.ml": "let x = Lib.x" };
    expect(update({ ...files, ...changed }).changes).toEqual(["- //a:Base"]);
  });
});

test("a namespace that meets a signature keeps the deps on its members", () => {
  const uses = [
    "module F (X : sig end) = struct end module M = F (Color)",
    "module C : sig module Red : sig end end = Color",
    "module type S = sig end let m = (module Color : S)",
    "module C : sig end = struct include Color end",
    "module type S = module type of Color",
  ];
  const { changes } = update({
    "n/BUILD.bazel":
      `ocaml_ns(name = "ns", ns_name = "Color", ${PUBLIC})\n` +
      ["Red", "Green"].map((name) => rule(name, [], `ns = ":ns", ${PUBLIC}`)).join(""),
    "n/red.ml": "",
    "n/green.ml": "",
    "BUILD.bazel":
      uses.map((_, i) => rule(`U${i}`, ["//n:Red"])).join("") +
      rule("Sealed", ["//n:Red"], 'sig = "sealed.mli"') +
      rule("Plain", ["//n:Green", "//n:Red"]),
    ...Object.fromEntries(uses.map((text, i) => [`u${i}.ml`, text])),
    "sealed.ml": "include Color",
    "sealed.mli": "module Red : sig end",
    "plain.ml": "let x = Color.Red.x",
  });
  expect(changes).toEqual(["- //n:Green"]);
});

test("the payload of extension_constructor is code", () => {
  const { changes } = update({
    "BUILD.bazel": rule("A") + rule("B"),
    "a.ml": "let x = [%extension_constructor B.E]",
    "b.ml": "exception E",
  });
  expect(changes).toEqual(["+ //:B"]);
});

test.each([
  ["#if OLD\nmodule Log = struct end\n#endif\n", 'opts = ["-pp", "cppo"]', []],
  ["module Log = struct end [@@if old]", 'ppx = ":p"', []],
  ["module Log = struct end", PUBLIC, ["- //:Log"]],
])("a submodule hides a dep only if it is sure to be there: %j", (text, more, expected) => {
  const { changes } = update({
    "BUILD.bazel": rule("Pre", [], more) + rule("Use", [":Log", ":Pre"]) + rule("Log"),
    "pre.ml": text,
    "use.ml": "open Pre let x = Log.x",
    "log.ml": "let x = 1",
  });
  expect(changes).toEqual(expected);
});

test("an unused module goes if linking it does nothing, and otherwise gets a note", () => {
  const pure = [
    'let v = Printf.sprintf "%d" 1',
    "let f x = x + 1 let v = f 2",
    "let sum = List.fold_left (+) 0",
    'let v = String.uppercase_ascii "a"',
    "let v = [1; 2] |> List.map (fun x -> -x) |> List.length",
    "let (let*) = Option.bind",
    "let make ~x y = (x, y) let origin = make ~x:0 0",
    "let pi = 4. *. atan 1.",
    "module Make (X : sig end) = struct end module I = Make (struct end)",
    "let log a b = print_int (a + b) let later = log 1",
    "open Types let r = ref (1 + 2)",
    "class c = object method m = print_int 1 end",
    "let[@inline] f x = x let v : int = (1 [@a]) [@@b] type t = A [@@unboxed]",
  ];
  const effectful = [
    "class c = let () = Reg.add 3 in object end",
    "open Reg let () = Queue.create 5",
    "open Reg let () = () @ 2",
    "let () = Reg.(() @ 2)",
    "let () = Stack.create 1",
    "module Queue = Reg.Queue let () = Queue.create 5",
    "let ref = Reg.add let () = ref 1",
    "let f ref = ref 1 let () = f Reg.add",
    "let (ref, _) = (Reg.add, 1) let () = ref 1",
    "let () = match Reg.add with succ -> succ 1",
    "let add x = x open Reg let () = add 1",
    "let () = fst (Reg.add, 1) 2",
    "let f x = Reg.add x let v = List.map f [1]",
    "let f x = Reg.add let () = f 1 2",
    "let f ?(x = Reg.add 1) () = x let () = f ()",
    "let f (type a) = Reg.add 1",
    "let rec f x = g x and g x = Reg.add x let () = f 1",
    'let v = Printf.sprintf "%a" Reg.show 1',
    "let lazy v = Reg.later",
    "let v = let* x = 1 in x",
    "let _ = object initializer Reg.add 4 end",
    "module F () = struct let () = Reg.add 1 end module M = F ()",
  ];
  const sources = [
    ...pure.map((text, i) => [`P${i}`, text]),
    ...effectful.map((text, i) => [`E${i}`, text]),
  ];
  const names = [...sources.map(([name]) => name), "Opened"];
  const { diagnostics, changes } = update({
    "BUILD.bazel":
      rule("Main", [...names.map((name) => `:${name}`), "@opam.unix//lib", "@other"]) +
      [...sources.map(([name]) => name), "Reg", "Types", "Stack"]
        .map((name) => rule(name))
        .join("") +
      rule("Opened", [], 'opts = ["-open", "Reg"]'),
    ...Object.fromEntries(sources.map(([name, text]) => [`${name.toLowerCase()}.ml`, text])),
    "opened.ml": "let () = () @ 2",
    "main.ml": "",
    "types.ml": "type t = int let zero = 0",
    "stack.ml": "let create = print_int",
    "reg.ml": "let add = print_int let (@) () = add module Queue = struct let create = add end",
  });
  expect(changes.filter((each) => each.startsWith("-")).sort()).toEqual(
    pure.map((_, i) => `- //:P${i}`).sort(),
  );
  expect(
    diagnostics.flatMap(({ message }) => message.match(/(?<=^no import of )\S+/) ?? []),
  ).toEqual([...effectful.map((_, i) => `//:E${i}`), "//:Opened", "@opam.unix//lib"]);
});

describe("a dep on a module that imports this one", () => {
  const sources = { "util.ml": "let x = 1", "main.ml": "let () = print_int Util.x" };

  test("is turned round", () => {
    const { status, changes } = update({
      "BUILD.bazel": rule("Util", [":Main"]) + rule("Main"),
      ...sources,
    });
    expect([status, changes.sort()]).toEqual([0, ["+ //:Util", "- //:Main"]]);
  });

  test("stays if the module gets by on a signature", () => {
    const { changes } = update({
      "BUILD.bazel":
        'ocaml_signature(name = "Util_cmi", src = "util.mli")\n' +
        rule("Util", [":Main"], 'sig = ":Util_cmi"') +
        rule("Main", [":Util_cmi"]),
      ...sources,
      "util.mli": "type t",
      "main.ml": "type t = Util.t let () = print_int 1",
    });
    expect(changes).toEqual([]);
  });
});

test("a private module is reached by the innermost library that is visible", () => {
  const { changes } = update({
    "l/BUILD.bazel":
      rule("A", [], "visibility = []") +
      `ocaml_library(name = "inner", manifest = [":A"], ${PUBLIC})\n` +
      `ocaml_library(name = "outer", manifest = [":inner"], ${PUBLIC})\n`,
    "l/a.ml": "",
    "BUILD.bazel": rule("Use"),
    "use.ml": "let x = A.x",
  });
  expect(changes).toEqual(["+ //l:inner"]);
});

test("a lexer without a rule is named", () => {
  const { output } = update({ "BUILD.bazel": rule("A"), "a.ml": "open Lexer", "lexer.mll": "" });
  expect(output).toContain('cannot resolve "Lexer"; no rule makes a module of lexer.mll');
});
