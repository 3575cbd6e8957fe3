# The README's test command on each system and JDK. This workflow has not been run yet.
name: Build

on: [push, pull_request]

permissions:
  contents: read

jobs:
  verify:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
        java: [17, 21, 25]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    env:
      # Tests use file names outside ASCII.
      LC_ALL: ${{ matrix.system == 'macos-latest' && 'en_US.UTF-8' || 'C.UTF-8' }}
    steps:
      # The outside projects have deep paths.
      - if: runner.os == 'Windows'
        run: git config --global core.longpaths true
      - uses: actions/checkout@v4
        with:
          # One test builds the first release from the history.
          fetch-depth: 0
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
          cache: maven
      - if: runner.os != 'Windows'
        run: ./mvnw --batch-mode --no-transfer-progress verify
      - if: runner.os == 'Windows'
        run: .\mvnw.cmd --batch-mode --no-transfer-progress verify
