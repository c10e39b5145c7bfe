# Pushing a tag such as v1.0.0 builds, tries and publishes an archive for each platform, and the web page.
name: release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  pack:
    strategy:
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno task dist
      - name: Try the archive
        env:
          MSYS_NO_PATHCONV: "1" # Or Git Bash turns a path inside the image, such as /, into one of the host's.
        run: |
          mkdir trial && cd trial
          tar -xzf ../dist/*.tar.gz --strip-components 1
          test "$(./nachos --version)" = "nachos ${GITHUB_REF_NAME#v}"
          ./nachos-mkfs --system
          ./nachos put README.md /
          ./nachos shell -c "cp README.md copy"
          ./nachos cat copy | cmp - README.md
          ./nachos-fsck
          ./nachos selftest
          test -s nachos.html
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: dist/nachos-*.tar.gz*

  page:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: CHROMIUM="$(command -v google-chrome)" deno task test:web
      - run: cd dist && sha256sum nachos.html > nachos.html.sha256
      - uses: actions/upload-artifact@v4
        with:
          name: page
          path: dist/nachos.html*

  publish:
    needs: [pack, page]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum -c ./*.sha256
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes ./nachos*
        env:
          GH_TOKEN: ${{ github.token }}
