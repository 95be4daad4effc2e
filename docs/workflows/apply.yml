# Applies a patch that is in the repository, tests the outcome, and pushes it if the tests pass.
#
# Warning: `verify` runs the code as the patch leaves it, in a job whose token can write to the
# repository. Use this only for patches that you would push unseen, and never on an event that
# an outsider can cause.
name: Apply a patch

on:
  workflow_dispatch:
    inputs:
      patch:
        description: The path of the patch
        required: true

permissions:
  contents: write

concurrency: apply-${{ github.ref }}

jobs:
  apply:
    runs-on: ubuntu-latest
    env:
      # The committer, and the author of a patch that names none.
      GIT_COMMITTER_NAME: github-actions[bot]
      GIT_COMMITTER_EMAIL: 41898282+github-actions[bot]@users.noreply.github.com
      GIT_AUTHOR_NAME: github-actions[bot]
      GIT_AUTHOR_EMAIL: 41898282+github-actions[bot]@users.noreply.github.com
    steps:
      - uses: actions/checkout@v7
      # Set up here whatever your tests need.
      - uses: OWNER/edith@v0.1.0
        id: edith
        with:
          command: apply
          paths: ${{ inputs.patch }}
          verify: ./run-tests.sh
          push: true
      - run: echo "Pushed $COMMIT"
        env:
          COMMIT: ${{ steps.edith.outputs.commit }}
