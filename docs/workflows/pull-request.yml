# Mutates the lines that a pull request changes, and fails on a survivor that is not
# in mutants.accepted. It needs a scenario such as this, in scenarios/mutants.scenario:
#
#     checkout:
#     build: make
#     command: make test
#     mutate: src
#
# To accept today's survivors, run `edith run scenarios --accept` and commit that file.
name: Mutants of a pull request

on: pull_request

permissions:
  contents: read

jobs:
  mutants:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          # --since needs the merge base.
          fetch-depth: 0
      # Set up here whatever your tests need.
      - uses: OWNER/edith@v0.1.0
        with:
          paths: scenarios
          since: origin/${{ github.base_ref }}
          jobs: auto
