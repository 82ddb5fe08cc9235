name: rangelint
description: Flag risky dependency specifiers in package.json, as annotations on the diff
branding:
  icon: check-circle
  color: blue

inputs:
  paths:
    description: Folders or files to lint, one per line
    default: ""
  fail-on:
    description: "The lowest severity that fails the step: error, warning, info or never. By default the config's failOn, or error"
    default: ""
  since:
    description: Report only the findings that are new since this branch or commit, and list what changed. Needs a checkout with history
    default: ""
  summary:
    description: Whether to write the report to the step summary
    default: "true"
  sarif-file:
    description: Also write a SARIF report to this file
    default: ""
  args:
    description: Further arguments, one per line
    default: ""
  working-directory:
    description: The folder to run in
    default: .
  binary:
    description: A rangelint to use, instead of building this version with the runner's Rust
    default: ""

runs:
  using: composite
  steps:
    - id: sources
      if: inputs.binary == ''
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/packaging/action.sh" key

    - id: cache
      if: inputs.binary == ''
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/rangelint
        key: rangelint-${{ runner.os }}-${{ runner.arch }}-${{ steps.sources.outputs.key }}

    - if: inputs.binary == '' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/packaging/action.sh" build

    # Before linting, because actions/cache on its own saves only after a job that passes.
    - if: inputs.binary == '' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/rangelint
        key: ${{ steps.cache.outputs.cache-primary-key }}

    - shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_SINCE: ${{ inputs.since }}
        INPUT_SUMMARY: ${{ inputs.summary }}
        INPUT_SARIF_FILE: ${{ inputs.sarif-file }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_BINARY: ${{ inputs.binary }}
      run: bash "$GITHUB_ACTION_PATH/packaging/action.sh" lint
