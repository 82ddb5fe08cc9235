name: Newest package managers

on:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions: {}

concurrency:
  group: ${{ github.workflow }}

jobs:
  referee:
    name: Test the support table against the newest releases
    runs-on: ubuntu-24.04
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
      - run: rustup toolchain install stable --profile minimal
      - run: cargo +stable build --locked --release
      - run: npm ci --prefix tools --ignore-scripts --no-audit --no-fund
      - run: npm run --prefix tools managers:newest
