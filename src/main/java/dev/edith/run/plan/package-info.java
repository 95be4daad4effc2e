/** What is known before any command runs: the options, the mutants, and which to judge. */
@NullMarked
package dev.edith.run.plan;

import org.jspecify.annotations.NullMarked;
