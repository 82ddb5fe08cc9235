name: rangelint
description: Flag risky dependency specifiers in package.json, as annotations on the diff
branding:
  icon: check-circle
  color: blue

inputs:
  paths:
    description: Folders or files to lint, one a line
    default: ""
  fail-on:
    description: "The lowest severity that fails the step: error, warning, info or never"
    default: error
  sarif-file:
    description: Also write a SARIF report to this file
    default: ""
  args:
    description: Further arguments, one a line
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
    - id: build
      if: inputs.binary == ''
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/packaging/action.sh" key

    - if: inputs.binary == ''
      uses: actions/cache@v4
      with:
        path: ${{ runner.temp }}/rangelint
        key: rangelint-${{ runner.os }}-${{ runner.arch }}-${{ steps.build.outputs.key }}

    - shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_SARIF_FILE: ${{ inputs.sarif-file }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_BINARY: ${{ inputs.binary }}
      run: bash "$GITHUB_ACTION_PATH/packaging/action.sh" lint
