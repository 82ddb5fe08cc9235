#!/usr/bin/env bash
# The steps of action.yml. Inputs arrive through the environment, so none is ever run as code.
set -euo pipefail

# A binary does not start with an older C library than the one that it was built with.
c_library() {
  ldd --version 2>&1 | sed -n 1,2p || true
  echo "${ImageOS:-}"
}

# Names the build in the cache by what it is built from.
key() {
  cd "$GITHUB_ACTION_PATH"
  local digest
  digest=$({
    c_library
    find .cargo Cargo.toml Cargo.lock src rules -type f | LC_ALL=C sort | xargs cat
  } | git hash-object --stdin)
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

run() {
  arguments+=(--)
  add_lines "$1"
  "${INPUT_BINARY:-$RUNNER_TEMP/rangelint/bin/rangelint}" "${arguments[@]}"
}

# Of two flags the later wins: `args` outranks the inputs, and those given here outrank `args`.
check() {
  arguments=(check ${INPUT_FAIL_ON:+--fail-on "$INPUT_FAIL_ON"} ${INPUT_SINCE:+"--since=$INPUT_SINCE"})
  add_lines "${INPUT_ARGS:-}"
  arguments+=("$@")
  run "${INPUT_PATHS:-}"
}

# A failure of one pass fails the step only at the end, after the findings are annotated.
worst=0
deferring_failure() {
  local status=0
  "$@" || status=$?
  if [ "$status" -gt "$worst" ]; then worst=$status; fi
}

summarize() {
  deferring_failure check --format markdown --output -
  if [ -n "${INPUT_SINCE:-}" ]; then
    echo
    arguments=(changes --format markdown)
    deferring_failure run "$INPUT_SINCE"$'\n'"${INPUT_PATHS:-}"
  fi
}

lint() {
  if [ -n "${INPUT_SARIF_FILE:-}" ]; then
    deferring_failure check --format sarif --output "$INPUT_SARIF_FILE" >/dev/null
  fi
  if [ -n "${GITHUB_STEP_SUMMARY:-}" ] && [ "${INPUT_SUMMARY:-true}" = true ]; then
    summarize >>"$GITHUB_STEP_SUMMARY"
  fi
  deferring_failure check
  exit "$worst"
}

case "${1:-}" in
  key) key ;;
  build) build ;;
  lint) lint ;;
  *) echo "usage: action.sh key|build|lint" >&2 && exit 2 ;;
esac
