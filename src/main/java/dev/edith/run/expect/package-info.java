/** Runs a test, and compares its exit code and output with what it expects. */
@NullMarked
package dev.edith.run.expect;

import org.jspecify.annotations.NullMarked;
