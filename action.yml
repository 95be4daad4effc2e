name: edith
description: Run edith's scenarios and mutants, check them, apply patches, or merge the reports of shards.
branding:
  icon: edit-3
  color: green

inputs:
  command:
    description: One of run, check, apply and report.
    default: run
  paths:
    description: Scenarios, patches or JSON files, one on each line. A line may be a glob.
  working-directory:
    description: The folder in which edith starts.
    default: .
  since:
    description: Run only the mutants of files that differ from the merge base with this revision.
  shard:
    description: The part of the work to do, as K/N.
  jobs:
    description: How many workers to use, or auto.
  min-score:
    description: Let survivors fail the run only below this percentage.
  json:
    description: Write the results to this file as JSON.
  junit:
    description: Write the results to this file as JUnit XML.
  html:
    description: Write the results to this file as one HTML page.
  verify:
    description: For apply, a command that must succeed before a patch is committed.
  message:
    description: For apply, the commit message.
  author:
    description: For apply, the author, as Name <email>.
  push:
    description: For apply, true to push the commits.
    default: 'false'
  args:
    description: Any other options. Quotes group words; nothing is expanded or run.
  java-home:
    description: A JDK 17 or later for edith itself. By default, one that the runner has.

outputs:
  exit-code:
    description: The exit code of edith.
    value: ${{ steps.edith.outputs.exit-code }}
  passed:
    description: How many tests, mutants or patches held.
    value: ${{ steps.edith.outputs.passed }}
  failed:
    description: How many failed or could not be judged.
    value: ${{ steps.edith.outputs.failed }}
  skipped:
    description: How many were skipped or unviable.
    value: ${{ steps.edith.outputs.skipped }}
  killed:
    description: How many mutants were killed.
    value: ${{ steps.edith.outputs.killed }}
  timeout:
    description: How many mutants timed out.
    value: ${{ steps.edith.outputs.timeout }}
  survived:
    description: How many mutants survived.
    value: ${{ steps.edith.outputs.survived }}
  unviable:
    description: How many mutants did not build.
    value: ${{ steps.edith.outputs.unviable }}
  stale:
    description: How many mutants no longer fit.
    value: ${{ steps.edith.outputs.stale }}
  score:
    description: The mutation score in percent, or empty if no mutant was scored.
    value: ${{ steps.edith.outputs.score }}
  commits:
    description: The ids of the commits that were made, oldest first, separated by spaces.
    value: ${{ steps.edith.outputs.commits }}
  commit:
    description: The id of the last commit that was made, or empty.
    value: ${{ steps.edith.outputs.commit }}

runs:
  using: composite
  steps:
    - id: edith
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        EDITH_INPUT_COMMAND: ${{ inputs.command }}
        EDITH_INPUT_PATHS: ${{ inputs.paths }}
        EDITH_INPUT_SINCE: ${{ inputs.since }}
        EDITH_INPUT_SHARD: ${{ inputs.shard }}
        EDITH_INPUT_JOBS: ${{ inputs.jobs }}
        EDITH_INPUT_MIN_SCORE: ${{ inputs.min-score }}
        EDITH_INPUT_JSON: ${{ inputs.json }}
        EDITH_INPUT_JUNIT: ${{ inputs.junit }}
        EDITH_INPUT_HTML: ${{ inputs.html }}
        EDITH_INPUT_VERIFY: ${{ inputs.verify }}
        EDITH_INPUT_MESSAGE: ${{ inputs.message }}
        EDITH_INPUT_AUTHOR: ${{ inputs.author }}
        EDITH_INPUT_PUSH: ${{ inputs.push }}
        EDITH_INPUT_ARGS: ${{ inputs.args }}
        EDITH_INPUT_JAVA_HOME: ${{ inputs.java-home }}
      run: exec bash "$GITHUB_ACTION_PATH/action/run"
