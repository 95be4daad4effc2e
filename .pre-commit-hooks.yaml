- id: edith-check
  name: edith check
  description: Finds the edits and mutants that no longer fit the code. Runs none of their commands.
  entry: bin/edith check
  language: script
  # A change to any file can make a mutant stale.
  always_run: true
  pass_filenames: false
