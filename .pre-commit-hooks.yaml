# The two that only report lint the whole workspace, whichever of its files is staged. That takes
# milliseconds, and catches what a change does to packages that are not staged.
- id: rangelint
  name: rangelint
  description: Flag risky dependency specifiers. Built from this repository.
  entry: rangelint check
  args: [--quiet]
  language: rust
  pass_filenames: false
  files: &files (^|/)(package\.(json5?|yaml)|pnpm-workspace\.yaml|\.yarnrc\.yml|\.npmrc|(lerna|rush|pnpm-config|common-versions|rangelint|rangelint-baseline)\.json|deno\.jsonc?)$

- id: rangelint-system
  name: rangelint
  description: Flag risky dependency specifiers, with the rangelint on PATH.
  entry: rangelint check
  args: [--quiet]
  language: system
  pass_filenames: false
  files: *files

# This one takes the staged files, so that it does not edit a package that the commit leaves alone.
- id: rangelint-fix
  name: rangelint (fix)
  description: Apply safe fixes to the staged manifests, and flag what is left.
  entry: rangelint check --fix
  args: [--quiet]
  language: rust
  require_serial: true
  files: *files
  exclude: (^|/)(fixtures|__fixtures__)/
