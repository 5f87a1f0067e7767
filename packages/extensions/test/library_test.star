def test_regex(t):
    found = regex.find(r"(?P<key>\w+)=(\d+)?", "é\n  a= b=2")
    t.equal((found.text, found.groups, found.named), ("a=", ["a", None], {"key": "a"}))
    t.equal((found.line, found.column, found.start, found.end), (2, 3, 4, 6))
    t.equal(regex.find("x", "abc"), None)
    t.equal([each.start for each in regex.find_all("", "ab")], [0, 1, 2])
    t.equal([regex.matches("a+", text) for text in ["aa", "aab"]], [True, False])
    t.equal(regex.split(r",\s*", "a, b,"), ["a", "b", ""])
    t.equal(regex.replace(r"(?P<a>\w)(\d)", "a1 b2", "$2${a}$$"), "1a$ 2b$")
    t.true(regex.matches(regex.escape("a.(b"), "a.(b"))
    t.equal(regex.find("(a+)+b", "a" * 5000), None)
    t.fails(lambda: regex.find(r"(a)\1", ""), "invalid escape")
    t.fails(lambda: regex.replace("a", "a", "$1"), r"no group \$1")
    t.fails(lambda: regex.find("a", 1), "text: got int, want string")
    t.fails(lambda: found.groups.append(1), "frozen")
    t.fails(lambda: regex.search, "it has escape, find, find_all, matches, replace, split")

def test_json(t):
    value = {"b": [1, 2.5, None, True], "a": "é\n", "big": 1 << 70, "__proto__": {}}
    t.equal(json.decode(json.encode(value)), value)
    t.equal(json.encode(struct(b = (1,), a = "\"")), r'{"a":"\"","b":[1]}')
    t.equal([type(each) for each in json.decode("[1, 1.0, 1e2]")], ["int", "float", "float"])
    t.equal(json.decode("{", None), None)
    t.fails(lambda: json.decode('{\n"a": }'), "line 2, column 6: value expected")
    t.fails(lambda: json.decode(""), "value expected")
    t.fails(lambda: json.encode({1: 2}), "got int, want string")
    t.fails(lambda: json.encode(float("nan")), "cannot encode nan")

def test_paths(t):
    t.equal([paths.dirname(path) for path in ["a/b/c", "a", "/a", "a//b"]], ["a/b", "", "/", "a"])
    t.equal(paths.basename("a/b.c"), "b.c")
    t.equal([paths.join("", "a", "b"), paths.join("a/", "b"), paths.join("a", "/b")], ["a/b", "a/b", "/b"])
    t.equal([paths.normalize(path) for path in ["a/./b/../c/", "", "../a"]], ["a/c", ".", "../a"])
    t.equal(paths.split_extension("a.b/c.d.e"), ("a.b/c.d", ".e"))
    t.equal(paths.split_extension("a.b/.c"), ("a.b/.c", ""))
    t.equal([paths.starts_with("ab/c", each) for each in ["ab", "a", "", "ab/c/"]], [True, False, True, True])

def test_needs(t):
    t.equal(need("a").line, 1)
    t.fails(lambda: need(""), "must not be empty")
    t.fails(lambda: need("a", line = 0), "counts from 1")
    t.fails(lambda: need("a", lin = 1), 'the parameters are name, line, column; did you mean "line"')
    t.fails(lambda: label(":a"), "not a label that starts with")
    t.fails(lambda: add_validator("dep", len), "not from a test")

def test_plan(t):
    t.fails(lambda: t.plan({"../a": ""}), "not a plain path")
    t.fails(lambda: t.plan({"a": "", "a/b": ""}), "both a file and a directory")
    t.fails(lambda: t.plan({"BUILD": "# deplark:resolv x\n"}), "(?s)the run stopped.*unknown setting")
    plan = t.plan({
        "BUILD": 'js_library(name = "a", srcs = ["a.js"])\njs_library(name = "b", srcs = ["b.js"])\n',
        "a.js": 'import "./b.js";',
        "b.js": "export {};",
    })
    t.contains(plan.files["BUILD"], 'srcs = ["a.js"], deps = [":b"]')
