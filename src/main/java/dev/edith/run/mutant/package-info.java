/** What scenarios and proofs both need to judge mutants: workers, and results with their places. */
@NullMarked
package dev.edith.run.mutant;

import org.jspecify.annotations.NullMarked;
