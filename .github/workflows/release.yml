# Builds and checks the downloads for a tag such as v0.1.0, and attaches them to a draft of a release.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  linux-and-windows:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with:
          # The crates are held against earlier releases.
          fetch-depth: 0
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - run: rustup update stable
      - run: .ci/release
      - name: The tag must be the version
        run: test -f "target/dist/toolchain-${GITHUB_REF_NAME#v}.vsix"
      - uses: actions/upload-artifact@v7
        with:
          name: linux-and-windows
          path: target/dist/toolchain*

  macos:
    strategy:
      matrix:
        system: [macos-15, macos-15-intel]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v7
      - run: rustup update stable
      - run: cargo xtask dist native
      - name: Try it
        run: tar -xzf target/dist/*.tar.gz && cd toolchain-*-macos-* && ./toolchain test programs
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.system }}
          path: target/dist/toolchain*

  try-on-windows:
    needs: linux-and-windows
    runs-on: windows-latest
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: linux-and-windows
      - run: |
          Expand-Archive (Get-Item *windows*.zip) unpacked
          .\unpacked\toolchain.exe test unpacked\programs

  publish:
    needs: [linux-and-windows, macos, try-on-windows]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - run: sha256sum toolchain* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" toolchain* SHA256SUMS --draft --title "toolchain $GITHUB_REF_NAME" --notes ""
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
