/** Reads and writes the index. */
@NullMarked
package dev.edith.git.index;

import org.jspecify.annotations.NullMarked;
