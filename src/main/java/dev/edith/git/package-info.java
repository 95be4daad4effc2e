/** Reads and commits to a Git repository. No other package opens one. */
@NullMarked
package dev.edith.git;

import org.jspecify.annotations.NullMarked;
