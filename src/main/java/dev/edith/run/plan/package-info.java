/** The options of a run, and which tests and mutants they select. */
@NullMarked
package dev.edith.run.plan;

import org.jspecify.annotations.NullMarked;
