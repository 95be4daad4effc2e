/** Loads the scenarios of a run, generates their mutants, and keeps the accepted survivors. */
@NullMarked
package dev.edith.run.load;

import org.jspecify.annotations.NullMarked;
