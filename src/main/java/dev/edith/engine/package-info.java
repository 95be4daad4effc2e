/**
 * The mutation engine. In the order of reading: {@link Engine} takes mutants through the suites of
 * their modules; {@link SuiteRun} prepares the workers for one suite, and deals out its mutants;
 * each worker's {@link Judge} makes the verdicts. A judge only asks runners for runs, and touches
 * no file, process or clock. {@link KillProof} and {@link RunnerCheck} hold its rules for a kill
 * and for a warm runner, and {@link Evidence} what all workers have seen.
 */
@NullMarked
package dev.edith.engine;

import org.jspecify.annotations.NullMarked;
