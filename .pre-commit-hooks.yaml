# Each lints the whole workspace on every commit. That takes milliseconds, and catches what a change
# does to other packages. A filter by file would miss a commit that only deletes. `--staged` leaves out
# untracked manifests. It is in `args`, so that users can replace it with `--fix`.
- id: rangelint
  name: rangelint
  description: Flag risky dependency specifiers. Built from this repository.
  entry: rangelint check
  args: [--quiet, --staged]
  language: rust
  pass_filenames: false
  always_run: true

- id: rangelint-system
  name: rangelint
  description: Flag risky dependency specifiers, with the rangelint on PATH.
  entry: rangelint check
  args: [--quiet, --staged]
  language: system
  pass_filenames: false
  always_run: true

# This one is given the staged files that can hold a specifier, lockfiles included, and edits no others.
- id: rangelint-fix
  name: rangelint (fix)
  description: Apply safe fixes to the staged manifests, and flag what is left.
  entry: rangelint check --fix-named
  args: [--quiet]
  language: rust
  require_serial: true
  always_run: true
  files: (^|/)(package\.(json5?|yaml)|pnpm-workspace\.yaml|\.yarnrc\.yml|pnpm-config\.json|deno\.jsonc?|(package-lock|npm-shrinkwrap)\.json|pnpm-lock\.yaml|(yarn|bun|deno)\.lock)$
