name: Test

on:
  push:
  pull_request:

permissions: {}

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    name: Test on ${{ matrix.runner }}
    runs-on: ${{ matrix.runner }}
    permissions:
      contents: read
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, macos-15, windows-2025]
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/cache@v5
        with:
          path: |
            ~/.cargo/registry
            target
          key: test-${{ runner.os }}-${{ hashFiles('Cargo.lock', '.ci/run') }}
      - run: rustup toolchain install stable --profile minimal
      - run: cargo +stable test --locked

  check:
    name: Linters, hooks and package managers
    runs-on: ubuntu-24.04
    container: rust:1.95-bookworm # zizmor: ignore[unpinned-images]
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: false
      - uses: actions/cache@v5
        with:
          path: |
            /usr/local/cargo/registry
            target/debug
            target/release
            target/fuzz
          key: check-${{ runner.os }}-${{ hashFiles('Cargo.lock', '.ci/run') }}
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE" && .ci/run

  deny:
    name: Advisories, licences and sources of crates
    runs-on: ubuntu-24.04
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/cache@v5
        with:
          path: |
            ~/.cargo/registry
            target/cargo-tools
          key: deny-${{ runner.os }}-${{ hashFiles('Cargo.lock', '.ci/run') }}
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: .ci/run deny
