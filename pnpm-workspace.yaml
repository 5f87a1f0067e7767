packages:
  - packages/*

# Every native dependency ships prebuilt, so none needs its install script.
ignoredBuiltDependencies:
  - "@swc/core"
  - esbuild
  - tree-sitter
  - tree-sitter-ocaml
  - tree-sitter-python
  - tree-sitter-starlark
