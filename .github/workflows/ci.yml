name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: .ci/run

  # The README's first command and the tests that need no other program.
  platforms:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: dotnet publish src/Agopec.Cli -c Release -o artifacts/agopec
      - run: artifacts/agopec/agopec solve examples/hill.json --silos 2 --time 10 -o hill.json -o hill.png
      - run: artifacts/agopec/agopec verify hill.json
      - run: dotnet test tests/Agopec.Core.Tests -c Release
