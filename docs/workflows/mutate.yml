# Mutates the lines that a pull request changes, and fails if the tests miss a mutant.
name: Mutation testing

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
          command: mutate
          paths: src
          since: origin/${{ github.base_ref }}
          jobs: auto
