import { expect, test } from "vitest";
import { type Outline, readOutline } from "./outline.ts";

const EMPTY: Outline = {
  declared: [],
  defined: [],
  forwardTypes: [],
  types: [],
  hasMain: false,
  registers: false,
  allocates: false,
  isUnclear: false,
};

test.for<[string, Partial<Outline>]>([
  [
    'extern "C" { int f(void); }\nextern const char kName[], *other;',
    { declared: ["f", "kName", "other"] },
  ],
  ["std::function<void(int)> MUST_USE(x) make(int n = 1);", { declared: ["make"] }],
  ["void g() { extern int count; local(); }", { defined: ["g"], declared: ["count"] }],
  [
    "namespace a::b { int count = f(1); Pool pool(8); }",
    { defined: ["count", "pool"], registers: true },
  ],
  ["Clock::Clock() : now_(0) {}", { defined: ["Clock", "Clock"] }],
  ["static int f() {}\nnamespace { namespace a { int g() {} } }\nint h() {}", { defined: ["h"] }],
  [
    "template <class T> class A;\nstruct B final : Base { void f(); };",
    { forwardTypes: ["A"], types: ["B"] },
  ],
  ["using F = int(int);\ntypedef int G(int);\n// int f();", {}],
  [
    "void f() {\n#if A\n  if (a) {\n#else\n  if (b) {\n#endif\n  }\n}\nint g() {}",
    { defined: ["f", "g"], isUnclear: true },
  ],
  [
    "DECLARE_int32(port);\nDEFINE_int32(size, 1);",
    { declared: ["port"], defined: ["size"], registers: true },
  ],
  ["int\nmain(void) {}", { defined: ["main"], hasMain: true }],
  ["BENCHMARK_MAIN();", { hasMain: true, registers: true }],
  ["int a = 1, b = 2;", { defined: ["a", "b"] }],
  ["extern void (*hook)(int);", { declared: ["hook"] }],
  ["bool operator ==(P, P);", { declared: ["operator =="] }],
  ["void* operator new[](size_t n) {}", { defined: ["operator new[]"], allocates: true }],
  ["namespace { TEST(A, B) {} }", { registers: true }],
  ["static constexpr int kSize = size(1);", {}],
  ["#define CATCH_CONFIG_MAIN", { hasMain: true }],
  ["static bool done = RegisterCodec(png);", { registers: true }],
  ["void RegisterCodec(Registrar r);", { declared: ["RegisterCodec"] }],
])("the outline of %j", ([text, outline]) => {
  expect(readOutline(text)).toEqual({ ...EMPTY, ...outline });
});
