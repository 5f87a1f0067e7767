"""Runs deplark from Bazel. Written by `deplark init`; it needs no other repository."""

_SCRIPT = """#!/bin/sh
fail() {
  echo "$target: $1" >&2
  exit 2
}

# Installs an archive into the user's cache, once for each content, and sets $bin.
install_archive() {
  cache=${XDG_CACHE_HOME:-$HOME/.cache}/deplark-installs
  hash='crypto.createHash("sha256").update(fs.readFileSync(process.argv[1])).digest("hex")'
  digest=$(node -p "$hash" "$1") || fail "cannot read $1"
  bin=$cache/$digest/node_modules/.bin
  [ -x "$bin/deplark" ] && return

  echo "$target: installing $1 into $cache" >&2
  mkdir -p "$cache" || fail "cannot make $cache. Set XDG_CACHE_HOME to another directory."
  draft=$(mktemp -d "$cache/draft.XXXXXX") || fail "cannot write to $cache"
  trap 'rm -rf "$draft"' EXIT
  trap 'exit 2' HUP INT TERM
  npm install --ignore-scripts --no-audit --no-fund --prefix "$draft" "$1" >&2 ||
    fail "npm cannot install $1. It needs the npm registry once."

  # Unlike mv, this fails if another run has just installed the same archive.
  node -e 'fs.renameSync(...process.argv.slice(1))' "$draft" "$cache/$digest" 2>/dev/null
  rm -rf "$draft"
  [ -x "$bin/deplark" ] || fail "$1 left no deplark in $cache/$digest. Delete that and try again."
}

target=%s anchor=%s advice=%s
command -v node >/dev/null || fail "deplark needs Node.js, and node is not on the PATH. $advice"

# A test is not told where the workspace is, but its runfiles link to a file there.
if [ -z "${BUILD_WORKSPACE_DIRECTORY:-}" ]; then
  real=$(node -p 'fs.realpathSync(process.argv[1])' "./$anchor") || fail "start it with bazel"
  export BUILD_WORKSPACE_DIRECTORY="${real%%/"$anchor"}"
fi
cd "${BUILD_WORKING_DIRECTORY:-$BUILD_WORKSPACE_DIRECTORY}" || exit 2

bin=$BUILD_WORKSPACE_DIRECTORY/node_modules/.bin
if [ ! -x "$bin/deplark" ]; then
  archive=$({ ls -d "$BUILD_WORKSPACE_DIRECTORY"/deplark-*.tgz | sort -V | tail -n 1; } 2>/dev/null)
  [ -z "$archive" ] || install_archive "$archive"
fi
PATH=$bin:$PATH
command -v deplark >/dev/null ||
  fail "deplark is neither in node_modules nor on the PATH. Run npm install or pnpm install.
Without a package.json, put deplark-VERSION.tgz at the root of the workspace."
"""

_RUN = """exec deplark "$@"
"""

_CHECK = """deplark --check "$@"
status=$?
[ $status != 1 ] || echo "Deps are stale. To fix them: bazel run ${target%.check}" >&2
exit $status
"""

def _quote(text):
    return "'" + text.replace("'", "'\\''") + "'"

def _launcher(ctx, advice, command):
    words = ["//%s:%s" % (ctx.label.package, ctx.label.name), ctx.file.anchor.short_path, advice]
    script = ctx.actions.declare_file(ctx.label.name + ".sh")
    text = _SCRIPT % tuple([_quote(word) for word in words]) + command
    ctx.actions.write(script, text, is_executable = True)
    return [DefaultInfo(executable = script, runfiles = ctx.runfiles([ctx.file.anchor]))]

def _run_impl(ctx):
    return _launcher(ctx, "Install it from https://nodejs.org.", _RUN)

def _check_impl(ctx):
    providers = _launcher(ctx, "If it is installed, give bazel --test_env=PATH.", _CHECK)

    # The test needs the user's Node, and the cache that holds an installed archive. Bazel 4 cannot
    # pass on variables, and refuses to load a file that so much as names RunEnvironmentInfo.
    if hasattr(testing.TestEnvironment({}), "inherited_environment"):
        providers.append(testing.TestEnvironment({}, ["HOME", "PATH", "XDG_CACHE_HOME"]))
    return providers

_ATTRS = {"anchor": attr.label(allow_single_file = True)}

_deplark_run = rule(implementation = _run_impl, attrs = _ATTRS, executable = True)

_deplark_test = rule(implementation = _check_impl, attrs = _ATTRS, test = True)

def deplark(name, tags = [], size = None, timeout = None, **kwargs):
    """Makes `name`, which updates deps, and the test `name.check`, which fails if they are stale.

    Args:
      name: The name of the target to run.
      tags: The tags of both targets.
      size: The size of the test.
      timeout: The timeout of the test.
      **kwargs: Further attributes of both, such as `args` for deplark and `visibility`.
    """
    anchor = native.glob(["BUILD", "BUILD.bazel"], allow_empty = True)[-1]
    _deplark_run(name = name, anchor = anchor, tags = tags, **kwargs)

    # The test reads the whole workspace, so it can be neither sandboxed nor cached.
    unhermetic = ["external", "local", "no-cache"]
    _deplark_test(
        name = name + ".check",
        anchor = anchor,
        size = size,
        timeout = timeout,
        tags = tags + unhermetic,
        **kwargs
    )
