"""Runs deplark from Bazel. Written by `deplark init`; it needs no other repository."""

_SCRIPT = """#!/bin/sh
fail() {
  echo "$target: $1" >&2
  exit 2
}
target=%s anchor=%s advice=%s
command -v node >/dev/null || fail "deplark needs Node.js, and node is not on the PATH. $advice"

# A test is not told where the workspace is, but its runfiles link to a file there.
if [ -z "${BUILD_WORKSPACE_DIRECTORY:-}" ]; then
  real=$(node -p 'fs.realpathSync(process.argv[1])' "./$anchor") || fail "start it with bazel"
  export BUILD_WORKSPACE_DIRECTORY="${real%%/"$anchor"}"
fi
cd "${BUILD_WORKING_DIRECTORY:-$BUILD_WORKSPACE_DIRECTORY}" || exit 2

PATH="$BUILD_WORKSPACE_DIRECTORY/node_modules/.bin:$PATH"
command -v deplark >/dev/null ||
  fail "deplark is neither in node_modules nor on the PATH. Run npm install or pnpm install."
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
    return _launcher(ctx, "If it is installed, give bazel --test_env=PATH.", _CHECK)

_ATTRS = {"anchor": attr.label(allow_single_file = True)}

_deplark_run = rule(implementation = _run_impl, attrs = _ATTRS, executable = True)

_deplark_test = rule(implementation = _check_impl, attrs = _ATTRS, test = True)

def deplark(name, tags = [], **kwargs):
    """Makes `name`, which updates deps, and the test `name.check`, which fails if they are stale.

    Args:
      name: The name of the target to run.
      tags: The tags of both targets.
      **kwargs: Further attributes of both, such as `args` for deplark and `visibility`.
    """
    anchor = native.glob(["BUILD", "BUILD.bazel"], allow_empty = True)[-1]
    _deplark_run(name = name, anchor = anchor, tags = tags, **kwargs)

    # The test reads the whole workspace, so it can be neither sandboxed nor cached.
    unhermetic = ["external", "local", "no-cache"]
    _deplark_test(name = name + ".check", anchor = anchor, tags = tags + unhermetic, **kwargs)
