/** Hands a scenario's mutants to the engine, and its verdicts to the reports and the store. */
@NullMarked
package dev.edith.run.mutant;

import org.jspecify.annotations.NullMarked;
