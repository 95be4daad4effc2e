name: edith
description: Mutation-test your code, run edith's scenarios, apply patches, or merge the reports of shards.
branding:
  icon: edit-3
  color: green

inputs:
  command:
    description: One of run, mutate, check, apply and report.
    default: run
  paths:
    description: Scenarios, sources to mutate, patches or JSON files, one on each line. A line may be a glob.
  working-directory:
    description: The folder in which edith starts.
    default: .
  since:
    description: Run only the mutants of files that differ from the merge base with this revision.
  shard:
    description: The part of the work to do, as K/N.
  jobs:
    description: How many workers to use, or auto.
  timeout:
    description: The time limit for each command, such as 5m.
  writable:
    description: The files and folders that confined runs may change besides their own, one on each line.
  memory:
    description: The memory that a confined run may take, such as 4G.
  no-sandbox:
    description: True to run mutants and patches unconfined.
    default: 'false'
  confirm:
    description: True to confirm every catch, with no other worker running.
    default: 'false'
  resume:
    description: True to keep the stored verdicts that no change can affect.
    default: 'false'
  survivors:
    description: True to judge only the mutants that the last run did not catch.
    default: 'false'
  cache:
    description: False to keep no verdicts in GitHub's cache between runs.
    default: 'true'
  accepted:
    description: The file of accepted survivors. By default, mutants.accepted.
  min-score:
    description: Let survivors fail the run only below this percentage.
  json:
    description: Write the results to this file as JSON.
  junit:
    description: Write the results to this file as JUnit XML.
  html:
    description: Write the results to this file as one HTML page.
  sarif:
    description: Write the survivors to this file as SARIF, for code scanning.
  test-command:
    description: For mutate, the command that runs the tests. By default, from the build file.
  build:
    description: For mutate, the command that builds.
  setup:
    description: For mutate, a command that runs once in the working copy, before all else.
  exclude:
    description: For mutate, globs of the files and folders to leave out, one on each line.
  runner:
    description: For mutate, the warm runner, or none. By default, from the test command.
  max:
    description: For mutate, how many mutants to keep, as an even sample.
  history:
    description: For mutate, true to undo past fixes as the mutants.
    default: 'false'
  verify:
    description: For apply, a command that must succeed before a patch is committed.
  with:
    description: For apply and mutate, the ignored paths that the tests need, one on each line.
  prove:
    description: For apply, globs of the tests, one on each line. With those files of a patch alone, verify must fail.
  protect:
    description: For apply, globs of the paths that no patch may touch, one on each line.
  forbid:
    description: For apply, as protect, but for paths that need not exist yet.
  only:
    description: For apply, globs of the only paths that a patch may touch, one on each line.
  kills:
    description: For apply, the ids of survivors that the patch's tests must kill, one on each line.
  mutate:
    description: For apply and run, true if a patch's tests must catch the mutants of its lines.
    default: 'false'
  first:
    description: For apply, true to take the patches as rivals, and apply the first that fits and passes.
    default: 'false'
  skip-applied:
    description: For apply, true to pass over patches that are already applied.
    default: 'false'
  recount:
    description: For apply, true to ignore the line counts in a diff's hunk headers.
    default: 'false'
  reverse:
    description: For apply, true to undo a diff.
    default: 'false'
  three-way:
    description: For apply, true to merge a diff that does not fit.
    default: 'false'
  strip:
    description: For apply, how many leading folders to remove from a diff's paths.
  directory:
    description: For apply, a folder to put before a patch's paths.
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
  download:
    description: False to build edith from the action's sources, and never take the release's jar.
    default: 'true'
  sha256:
    description: The checksum that edith's jar must have, from the release's SHA256SUMS.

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
  # The steps before edith's own only save time, so none of them may fail the job.
  steps:
    - name: Download edith
      id: install
      shell: bash
      continue-on-error: true
      env:
        EDITH_ACTION_REPOSITORY: ${{ github.action_repository }}
        EDITH_INPUT_DOWNLOAD: ${{ inputs.download }}
      run: bash "$GITHUB_ACTION_PATH/action/install" download
    - if: steps.install.outputs.missing
      uses: actions/cache/restore@v5
      continue-on-error: true
      with:
        path: ${{ steps.install.outputs.home }}/lib/edith.jar
        key: ${{ steps.install.outputs.missing }}
    - name: Build edith
      id: build
      if: steps.install.outputs.missing
      shell: bash
      continue-on-error: true
      env:
        EDITH_INPUT_JAVA_HOME: ${{ inputs.java-home }}
      run: bash "$GITHUB_ACTION_PATH/action/install" build
    # Before any of the project's own code has run.
    - if: steps.build.outputs.built
      uses: actions/cache/save@v5
      continue-on-error: true
      with:
        path: ${{ steps.install.outputs.home }}/lib/edith.jar
        key: ${{ steps.install.outputs.missing }}

    - name: Name the store of verdicts
      id: store
      if: inputs.cache == 'true' && (inputs.command == 'run' || inputs.command == 'mutate')
      shell: bash
      continue-on-error: true
      env:
        EDITH_STORE_OWNER: >-
          ${{ github.workflow }} ${{ github.job }} ${{ runner.os }} ${{ toJSON(matrix) }}
          ${{ inputs.working-directory }} ${{ inputs.paths }} ${{ inputs.shard }}
      run: bash "$GITHUB_ACTION_PATH/action/store"
    - if: steps.store.outputs.key
      uses: actions/cache/restore@v5
      continue-on-error: true
      with:
        path: ${{ steps.store.outputs.folder }}
        key: ${{ steps.store.outputs.key }}
        restore-keys: ${{ steps.store.outputs.prefix }}

    - name: Run edith
      id: edith
      shell: bash
      env:
        EDITH_INPUT_INSTALLED: ${{ steps.install.outputs.home }}
        EDITH_INPUT_STORE: ${{ steps.store.outputs.folder }}
        EDITH_INPUT_COMMAND: ${{ inputs.command }}
        EDITH_INPUT_PATHS: ${{ inputs.paths }}
        EDITH_INPUT_WORKING_DIRECTORY: ${{ inputs.working-directory }}
        EDITH_INPUT_SINCE: ${{ inputs.since }}
        EDITH_INPUT_SHARD: ${{ inputs.shard }}
        EDITH_INPUT_JOBS: ${{ inputs.jobs }}
        EDITH_INPUT_TIMEOUT: ${{ inputs.timeout }}
        EDITH_INPUT_WRITABLE: ${{ inputs.writable }}
        EDITH_INPUT_MEMORY: ${{ inputs.memory }}
        EDITH_INPUT_NO_SANDBOX: ${{ inputs.no-sandbox }}
        EDITH_INPUT_CONFIRM: ${{ inputs.confirm }}
        EDITH_INPUT_RESUME: ${{ inputs.resume }}
        EDITH_INPUT_SURVIVORS: ${{ inputs.survivors }}
        EDITH_INPUT_CACHE: ${{ inputs.cache }}
        EDITH_INPUT_ACCEPTED: ${{ inputs.accepted }}
        EDITH_INPUT_MIN_SCORE: ${{ inputs.min-score }}
        EDITH_INPUT_JSON: ${{ inputs.json }}
        EDITH_INPUT_JUNIT: ${{ inputs.junit }}
        EDITH_INPUT_HTML: ${{ inputs.html }}
        EDITH_INPUT_SARIF: ${{ inputs.sarif }}
        EDITH_INPUT_TEST_COMMAND: ${{ inputs.test-command }}
        EDITH_INPUT_BUILD: ${{ inputs.build }}
        EDITH_INPUT_SETUP: ${{ inputs.setup }}
        EDITH_INPUT_EXCLUDE: ${{ inputs.exclude }}
        EDITH_INPUT_RUNNER: ${{ inputs.runner }}
        EDITH_INPUT_MAX: ${{ inputs.max }}
        EDITH_INPUT_HISTORY: ${{ inputs.history }}
        EDITH_INPUT_VERIFY: ${{ inputs.verify }}
        EDITH_INPUT_WITH: ${{ inputs.with }}
        EDITH_INPUT_PROVE: ${{ inputs.prove }}
        EDITH_INPUT_PROTECT: ${{ inputs.protect }}
        EDITH_INPUT_FORBID: ${{ inputs.forbid }}
        EDITH_INPUT_ONLY: ${{ inputs.only }}
        EDITH_INPUT_KILLS: ${{ inputs.kills }}
        EDITH_INPUT_MUTATE: ${{ inputs.mutate }}
        EDITH_INPUT_FIRST: ${{ inputs.first }}
        EDITH_INPUT_SKIP_APPLIED: ${{ inputs.skip-applied }}
        EDITH_INPUT_RECOUNT: ${{ inputs.recount }}
        EDITH_INPUT_REVERSE: ${{ inputs.reverse }}
        EDITH_INPUT_THREE_WAY: ${{ inputs.three-way }}
        EDITH_INPUT_STRIP: ${{ inputs.strip }}
        EDITH_INPUT_DIRECTORY: ${{ inputs.directory }}
        EDITH_INPUT_MESSAGE: ${{ inputs.message }}
        EDITH_INPUT_AUTHOR: ${{ inputs.author }}
        EDITH_INPUT_PUSH: ${{ inputs.push }}
        EDITH_INPUT_ARGS: ${{ inputs.args }}
        EDITH_INPUT_JAVA_HOME: ${{ inputs.java-home }}
        EDITH_INPUT_DOWNLOAD: ${{ inputs.download }}
        EDITH_INPUT_SHA256: ${{ inputs.sha256 }}
      run: exec bash "$GITHUB_ACTION_PATH/action/run"

    # A run with survivors fails, and one that is cancelled is the one most worth resuming.
    - if: always() && steps.store.outputs.key
      uses: actions/cache/save@v5
      continue-on-error: true
      with:
        path: ${{ steps.store.outputs.folder }}
        key: ${{ steps.store.outputs.key }}
