def _shown(t, files):
    (error,) = t.plan(files).errors
    return json.decode(regex.find(r": (.*) \(//[^ ]*\)$", error).groups[0])

def test_target(t):
    shown = _shown(t, {
        "a/BUILD": """
load("@far//:defs.bzl", "FAR")
package(default_testonly = True, default_visibility = ["//b:__pkg__"])
alias(name = "first", actual = ":second")
alias(name = "second", actual = "@x//y")
js_library(
    name = "target",
    srcs = ["a.js", "made.js"],
    deps = [":first", "@x//z"],
    tags = ["t"],
    size = 3,
    far = FAR,
    mode = select({":c": "fast"}),
)
""",
        "a/a.js": "1;\r\n",
    })
    t.equal(shown, [
        ["", "a", "target", "js_library", ["t"]],
        [True, ["//b:__pkg__"], 3, "unknown"],
        {":c": "fast"},
        [["a/a.js", "1;\n", None], ["a/made.js", None, None]],
        [["//a:first", "", "alias", "@x//y"], ["@x//z", "@x", None, "@x//z"]],
    ])

_BASE = """
syntax = "proto3";
package base;
message Money {}
extend google.protobuf.FileOptions { repeated string reviewers = 50000; }
"""

_SHOP = """
syntax = "proto3";
option java_package = "com.shop";
package shop;
import "base/base.proto";
option (owner) = "sales";
option (base.reviewers) = "one";
option (.far.meta) = { tags: ["a", "b"] inner { level: HIGH } };
option (far.limits).low = 1;
option (far.limits).high = 2.5;

extend google.protobuf.FileOptions { string owner = 50001; }

// An order,
// on two lines.
message Order {
  option deprecated = true;
  // Its number.
  optional int64 id = 1 [(far.secret) = true];
  repeated base.Money line_prices = 2;  // In order.
  map<string, State> states = 3;
  oneof payer { far.Card card = 4; }
  enum State {
    /* Not yet. */
    NEW = 0 [(far.label) = { text: "new" }];
  }
}

service Shop {
  // Gets one.
  rpc Get(stream Order) returns (.base.Money) { option (far.http) = { get: "/v1" }; }
}
"""

def _proto(t, view):
    return _shown(t, {
        "base/BUILD": 'proto_library(name = "base", srcs = ["base.proto"])',
        "base/base.proto": _BASE,
        "shop/BUILD": 'proto_library(name = "%s", srcs = ["shop.proto"])' % view,
        "shop/shop.proto": _SHOP,
    })

def test_proto_file(t):
    options = {
        "java_package": "com.shop",
        "(shop.owner)": "sales",
        "(base.reviewers)": ["one"],
        "(far.meta)": {"tags": ["a", "b"], "inner": {"level": "HIGH"}},
        "(far.limits)": {"low": 1, "high": 2.5},
    }
    t.equal(_proto(t, "file"), ["shop", ["base/base.proto"], options, ["google.protobuf.FileOptions"]])

def test_proto_message(t):
    t.equal(_proto(t, "message"), {
        "self": ["shop.Order", "An order,\non two lines.", {"deprecated": True}, []],
        "fields": [
            ["id", 1, "int64", False, None, None, "Its number.", {"(far.secret)": True}],
            ["line_prices", 2, "base.Money", True, None, None, "In order.", {}],
            ["states", 3, "shop.Order.State", False, "string", None, "", {}],
            ["card", 4, "far.Card", False, None, "payer", "", {}],
        ],
        "values": [["NEW", 0, "Not yet.", {"(far.label)": {"text": "new"}}]],
    })

def test_proto_service(t):
    want = ["shop.Shop.Get", "Gets one.", "shop.Order", True, "base.Money", {"(far.http)": {"get": "/v1"}}]
    t.equal(_proto(t, "service"), [want])

def test_proto_lookup(t):
    t.equal(_proto(t, "lookup"), [
        ["proto_enum", "shop/shop.proto"],
        ["proto_field", "shop/shop.proto"],
        ["proto_method", "shop/shop.proto"],
        ["proto_message", "base/base.proto"],
        None,
    ])
