// Runs each command line through the real buildozer and through `deplark edit`.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildtool } from "../../cli/test/programs.ts";
import { sandbox } from "../../cli/test/sandbox.ts";
import { COMMANDS } from "../src/index.ts";
import { SHAPES } from "./shapes.ts";

const X = "//...:x";
const PACKAGES = "//...:__pkg__";
const MODULE = "//MODULE.bazel:all";

const LINES: string[][] = [
  ['add deps //b //one:own "@far//a" //a', "add copts -E -X", "add args b", X],
  ["add data //f", "add srcs new.cc", "add tags b a", X],
  ["add deps //a", "//one:x"],
  ["remove deps //a :own", "remove srcs", X],
  ["remove * //a //e", X],
  ["remove *", X],
  ["move deps runtime_deps //a :own", "move data deps //b:c", X],
  ["-k", "move deps data *", X],
  ["replace deps //a //zz", "replace * :own //many:new", X],
  ["substitute * ^//(?P<p>[a-e])(:.*)?$ //new/${p}$2", "substitute size s(.) $1$$", X],
  ['set srcs b.cc "a.cc"', "set size large", "set flaky True", "set kind my.rule", "set deps", X],
  ['set hdrs glob(["*.h"],exclude=["a.h"])', "set other", 'set env {"a":1,"b":2}', X],
  ["set broken (", "//one:x"],
  ["set_if_absent deps //new", "set_if_absent size large", X],
  ["set_select deps :a //z :a //y :b //x", "set_select size :a small", X],
  ["remove_if_equal actual //many:own", "remove_if_equal testonly True", X],
  ["rename deps additional", X],
  ["copy srcs y", X],
  ["copy_no_overwrite srcs y", X],
  ["dict_add env A:new E:a:b F\\:G:h", X],
  ["dict_set env A:new B://many:x", X],
  ["dict_remove env A C\\:D", X],
  ["dict_replace_if_equal env A 1 2", "dict_replace_if_equal env B :two :three", X],
  ["dict_list_add groups g c a", "dict_list_add groups h a", X],
  ["new cc_library n", "new java_library o", "new a p before x", "new a q after x", PACKAGES],
  ["new a x", "one/BUILD.bazel"],
  ["new bazel_dep go after gazelle", "//MODULE.bazel:__pkg__"],
  ["delete", X],
  ["delete", "//...:*"],
  ["new_load //tools:defs.bzl z a", "new_load @r//:s.bzl s", PACKAGES],
  ["new_load //tools:defs.bzl y=x", "many/BUILD"],
  ["replace_load //new:defs.bzl a b", PACKAGES],
  ["substitute_load //tools:(.*) @tools//:${1}", PACKAGES],
  ["comment One\\nTwo", "comment deps On\\ deps", "comment deps //a On\\ a", "comment size New", X],
  ["-eol-comments=false", "comment srcs Above", "comment deps :own Above", X],
  ["remove_comment", "remove_comment srcs", "remove_comment deps //a", X],
  ["-k", "print_comment", "print_comment srcs", "print_comment deps //a", X],
  ["print", "print label startline endline path deps env size deprecation testonly", "//...:all"],
  ["print rule", "//comments:x", "//select:x", "//many:%a"],
  ["-output_json", "print name deps shard_count nothing startline deprecation", "//many:x"],
  ["use_repo_add go c a e", "use_repo_add dev @gazelle//:ext.bzl go z y", MODULE],
  ["use_repo_remove @gazelle//:ext.bzl go b e", "use_repo_remove alone a", MODULE],
  ["use_repo_add nobody a", MODULE],
  ["fix", PACKAGES],
  ["fix splitOptions varref", X],
  [`-buildifier=${buildtool("buildifier")}`, "format", "//one:all"],

  // Targets.
  ["add default_visibility //a", "set default_testonly True", PACKAGES],
  ["remove default_visibility", PACKAGES],
  ["add visibility //a", "//many:a.txt", "bare:%cc_library", "//anonymous/macro/BUILD.txt:macro"],
  ["add tags first", "//bare:%1", "//bare:%3"],
  ["add tags a", "//one:gone", "//gone:x", "//bare:x"],
  ["add tags a", "-:x"],

  // Flags.
  ["-stdout", "add deps //b", "//one:x"],
  ["-f", "commands.txt", "//one:x", "//many:x"],
  ["-types", "cc_test,genrule", "-quiet", "-P", "2", "add tags a", "//...:*"],
  ["-edit-variables", "add deps //b", X],
  ["-delete_with_comments=false", "remove deps :own //a //z", X],
  ["-shorten_labels=false", "add deps //one:own", "//one:x"],
  ["-add_tables=tables.json", "set things a b", "set copts COPTS", "//one:x"],
  ["add deps", X],
  ["-unknown", "print", X],
];

/** Buildifier is run first too, since buildozer counts its own formatting as a change. */
function outcome(args: string[], program: "buildozer" | "deplark") {
  const workspace = sandbox(SHAPES);
  const starlark = Object.keys(SHAPES).filter((path) => /BUILD|MODULE/.test(path));
  const format = () => spawnSync(buildtool("buildifier"), starlark, { cwd: workspace.root });
  expect(format().status).toBe(0);
  const input = workspace.read("one/BUILD.bazel");
  const { status, stdout, stderr } =
    program === "deplark"
      ? workspace.run(["edit", ...args], { input })
      : spawnSync(buildtool(program), args, { cwd: workspace.root, input, encoding: "utf8" });
  expect(stderr).not.toMatch(/internal error|panic/);
  expect(format().status).toBe(0);

  // Buildozer takes the files in no set order.
  const lines = stdout.replaceAll(join(workspace.root, "/"), "ROOT/").split("\n");
  const isOneFile = args.filter((arg) => arg.startsWith("//")).length <= 1 && !/\.\.\./.test(args);
  const fixed = stderr
    .replaceAll(workspace.root, "ROOT")
    .match(/^fixed .*/gm)
    ?.sort();
  return { status, printed: isOneFile ? lines : lines.sort(), fixed, files: workspace.snapshot() };
}

test.each(LINES.map((args) => [args.join(" | "), args]))("%s", (_, args) => {
  expect(outcome(args, "deplark")).toEqual(outcome(args, "buildozer"));
});

test("every command of buildozer is among them", () => {
  const used = new Set(LINES.flat().map((arg) => arg.split(" ")[0]));
  const unused = [...COMMANDS.keys()].filter((name) => !used.has(name));
  expect(unused).toEqual(["select_add", "select_remove", "rename_target"]);
});
