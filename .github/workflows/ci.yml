name: CI

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: 47 3 * * 1

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        java: [17, 25]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
          cache: maven
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run ${{ github.event_name == 'schedule' && '--all' || '' }}

  # What differs on macOS: sandbox-exec, ps in place of /proc, and a perl in place of setsid.
  macos:
    runs-on: macos-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - run: mvn -B test -Dtest='ConfinementTest,SandboxTest,BoundsTest,CommandsTest,RunFolderTest,VerifyTest'
      - run: bin/edith run

  action:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v7
      - uses: ./
        with:
          command: check
          paths: mutants/edith.scenario
      - uses: ./
