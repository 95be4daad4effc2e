/** Trees of files, and the in-memory draft that every notation edits. */
@NullMarked
package dev.edith.change;

import org.jspecify.annotations.NullMarked;
