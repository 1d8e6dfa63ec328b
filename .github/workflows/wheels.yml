# Wheels for Linux and macOS, on x86-64 and arm64. This has been linted, and has not run yet.
name: wheels

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  archive:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: make dist
      - uses: actions/upload-artifact@v4
        with:
          name: archive
          path: build/matchrun-*.tar.gz

  wheel:
    needs: archive
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    env:
      MACOSX_DEPLOYMENT_TARGET: "13.3"
    defaults:
      run:
        shell: bash -el {0}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: archive
      - uses: mamba-org/setup-micromamba@v2
      - name: Build
        run: |
          mkdir source
          tar xzf matchrun-*.tar.gz --strip-components 1 -C source
          source/tools/make-wheel source environment wheels
      - name: Try it
        run: |
          environment/bin/python -m venv trial
          trial/bin/pip install wheels/*.whl
          trial/bin/matchrun run --method best
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.os }}
          path: wheels/*
