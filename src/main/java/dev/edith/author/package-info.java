/** Writes scenarios and patches for the user: from a Git change, or as mutants of source code. */
@NullMarked
package dev.edith.author;

import org.jspecify.annotations.NullMarked;
