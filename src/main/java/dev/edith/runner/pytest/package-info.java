/** Judges mutants in forks of a paused pytest. */
@NullMarked
package dev.edith.runner.pytest;

import org.jspecify.annotations.NullMarked;
