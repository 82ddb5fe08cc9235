name: Weekly

on:
  schedule:
    - cron: "43 4 * * 1"
  workflow_dispatch:

permissions: {}

concurrency:
  group: ${{ github.workflow }}

jobs:
  properties:
    name: Property tests with a new seed
    runs-on: ubuntu-24.04
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: rustup toolchain install stable --profile minimal
      - name: Test
        env:
          PROPTEST_RNG_SEED: ${{ github.run_id }}
        run: |
          echo "To reproduce: PROPTEST_RNG_SEED=$PROPTEST_RNG_SEED cargo test"
          cargo +stable test --locked
