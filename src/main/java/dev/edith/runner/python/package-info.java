/** Judges mutants in forks of a paused pytest or unittest. */
@NullMarked
package dev.edith.runner.python;

import org.jspecify.annotations.NullMarked;
