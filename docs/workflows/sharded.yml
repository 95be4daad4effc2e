# Splits the mutants over four machines, and judges them as one run.
name: All mutants

on:
  schedule:
    - cron: 0 3 * * *
  workflow_dispatch:

permissions:
  contents: read

jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v7
      # Set up here whatever your tests need.
      - uses: OWNER/edith@v0.1.0
        # The merge gives the verdict. It also fails if a shard is missing or could not judge.
        continue-on-error: true
        with:
          paths: scenarios
          shard: ${{ matrix.shard }}/4
          json: ${{ runner.temp }}/shard-${{ matrix.shard }}.json
      - uses: actions/upload-artifact@v7
        with:
          name: shard-${{ matrix.shard }}
          path: ${{ runner.temp }}/shard-${{ matrix.shard }}.json

  merge:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*
          merge-multiple: true
      - uses: OWNER/edith@v0.1.0
        with:
          command: report
          paths: shard-*.json
          min-score: 90
          html: mutants.html
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: mutants
          path: mutants.html
