#!/usr/bin/env bash
# The steps of action.yml. Inputs arrive through the environment, so none is ever run as code.
set -euo pipefail

# Names the build in the cache by what it is built from.
key() {
  cd "$GITHUB_ACTION_PATH"
  local digest
  digest=$(find Cargo.toml Cargo.lock src rules -type f | LC_ALL=C sort | xargs cat | git hash-object --stdin)
  echo "key=$digest" >>"$GITHUB_OUTPUT"
}

# From the action's folder, so that the project's own Rust toolchain file does not apply.
build() {
  cd "$GITHUB_ACTION_PATH"
  cargo install --locked --path . --root "$RUNNER_TEMP/rangelint"
}

add_lines() {
  local line
  while IFS= read -r line; do
    line=${line%$'\r'}
    if [ -n "$line" ]; then arguments+=("$line"); fi
  done <<<"$1"
}

# Of two flags the later wins: `args` outranks `fail-on`, and those given here outrank `args`.
check() {
  arguments=(check ${INPUT_FAIL_ON:+--fail-on "$INPUT_FAIL_ON"})
  add_lines "${INPUT_ARGS:-}"
  arguments+=("$@" --)
  add_lines "${INPUT_PATHS:-}"
  "${INPUT_BINARY:-$RUNNER_TEMP/rangelint/bin/rangelint}" "${arguments[@]}"
}

lint() {
  if [ -n "${INPUT_SARIF_FILE:-}" ]; then
    # Findings fail the step below, once they are annotated.
    local status=0
    check --format sarif --output "$INPUT_SARIF_FILE" >/dev/null || status=$?
    if [ "$status" -gt 1 ]; then exit "$status"; fi
  fi
  check
}

case "${1:-}" in
  key) key ;;
  build) build ;;
  lint) lint ;;
  *) echo "usage: action.sh key|build|lint" >&2 && exit 2 ;;
esac
