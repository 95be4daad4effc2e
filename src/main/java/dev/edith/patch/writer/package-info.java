/** Writes changes in each format, and checks that they are read back the same. */
@NullMarked
package dev.edith.patch.writer;

import org.jspecify.annotations.NullMarked;
