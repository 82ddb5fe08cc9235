name: Release

on:
  push:
    tags: ["v*"]

permissions: {}

jobs:
  build:
    name: Build for ${{ matrix.platform }}
    runs-on: ${{ matrix.runner }}
    permissions:
      contents: read
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, target: x86_64-unknown-linux-musl, runner: ubuntu-24.04 }
          - { platform: linux-arm64, target: aarch64-unknown-linux-musl, runner: ubuntu-24.04-arm }
          - { platform: darwin-x64, target: x86_64-apple-darwin, runner: macos-15-intel }
          - { platform: darwin-arm64, target: aarch64-apple-darwin, runner: macos-15 }
          - { platform: win32-x64, target: x86_64-pc-windows-msvc, runner: windows-2025 }
          - { platform: win32-arm64, target: aarch64-pc-windows-msvc, runner: windows-11-arm }
    defaults:
      run:
        shell: bash
    env:
      PLATFORM: ${{ matrix.platform }}
      TARGET: ${{ matrix.target }}
      EXECUTABLE: ${{ startsWith(matrix.platform, 'win32') && 'rangelint.exe' || 'rangelint' }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Install the C compiler for a static build
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y musl-tools
      - name: Test and build
        run: |
          rustup toolchain install stable --profile minimal --target "$TARGET"
          cargo +stable test --locked --target "$TARGET"
          cargo +stable build --locked --profile dist --target "$TARGET"
      - name: Check that the tag names this version
        run: test "$("target/$TARGET/dist/$EXECUTABLE" --version)" = "rangelint ${GITHUB_REF_NAME#v}"
      - name: Pack
        run: |
          node packaging/npm/pack.mjs --for-registry --binary "target/$TARGET/dist/$EXECUTABLE" --platform "$PLATFORM"
          cp "target/$TARGET/dist/$EXECUTABLE" .
          tar -czf "dist/rangelint-$TARGET.tar.gz" "$EXECUTABLE" LICENSE
          # The launcher is the same everywhere, and one copy will do.
          if [ "$PLATFORM" != linux-x64 ]; then rm "dist/rangelint-${GITHUB_REF_NAME#v}.tgz"; fi
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.platform }}
          path: dist/

  release:
    name: Draft the release
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write # to create the release
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - name: Attach the builds and their checksums
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          sha256sum -- *gz >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --verify-tag --generate-notes -- *gz SHA256SUMS

  publish:
    name: Publish to npm
    needs: release
    runs-on: ubuntu-24.04
    # Each package names this workflow and environment as its trusted publisher, so there is no token.
    environment: npm
    permissions:
      id-token: write # to log in to npm, and to sign the provenance statement
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: false
      - name: Publish the binaries, and then the launcher that needs them
        run: |
          version=${GITHUB_REF_NAME#v}
          tag=latest
          if [[ $version == *-* ]]; then tag=next; fi
          for tarball in ./rangelint-{linux,darwin,win32}-*.tgz "./rangelint-$version.tgz"; do
            name=$(tar -xzOf "$tarball" package/package.json | jq --raw-output .name)
            # A version cannot be published twice, so a second run skips what the first one finished.
            if [ "$(npm view "$name@$version" version 2>/dev/null)" != "$version" ]; then
              npm publish "$tarball" --provenance --access public --tag "$tag"
            fi
          done
