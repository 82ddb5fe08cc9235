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

add_lines() {
  local line
  while IFS= read -r line; do
    if [ -n "$line" ]; then arguments+=("$line"); fi
  done <<<"$1"
}

lint() {
  local binary=${INPUT_BINARY:-$RUNNER_TEMP/rangelint/bin/rangelint}
  if [ -z "${INPUT_BINARY:-}" ] && [ ! -x "$binary" ]; then
    # From the action's folder, so that the project's own Rust toolchain file does not apply.
    (cd "$GITHUB_ACTION_PATH" && cargo install --locked --path . --root "$RUNNER_TEMP/rangelint")
  fi

  arguments=()
  add_lines "${INPUT_ARGS:-}"
  arguments+=(--)
  add_lines "${INPUT_PATHS:-}"
  if [ -n "${INPUT_SARIF_FILE:-}" ]; then
    "$binary" check --format sarif --output "$INPUT_SARIF_FILE" --fail-on never "${arguments[@]}" >/dev/null
  fi
  "$binary" check --fail-on "${INPUT_FAIL_ON:-error}" "${arguments[@]}"
}

case "${1:-}" in
  key) key ;;
  lint) lint ;;
  *) echo "usage: action.sh key|lint" >&2 && exit 2 ;;
esac
