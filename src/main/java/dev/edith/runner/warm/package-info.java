/** Judges mutants in a long-lived child process, and falls back to the real command. */
@NullMarked
package dev.edith.runner.warm;

import org.jspecify.annotations.NullMarked;
