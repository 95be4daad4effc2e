- id: edith-check
  name: edith check
  description: Finds the edits and mutants that no longer fit the code. Runs none of their commands.
  entry: bin/edith check
  language: script
  # Without this, it would also run for every other hook type that a project installs.
  stages: [pre-commit]
  minimum_pre_commit_version: 3.2.0
  # A change to any file can make a mutant stale.
  always_run: true
  pass_filenames: false
