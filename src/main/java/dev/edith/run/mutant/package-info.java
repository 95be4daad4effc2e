/** Judges mutants: baselines, workers and the rules of a verdict. */
@NullMarked
package dev.edith.run.mutant;

import org.jspecify.annotations.NullMarked;
