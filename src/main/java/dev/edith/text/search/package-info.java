/** Finds lines and runs of lines in a file, and the nearest miss where there is none. */
@NullMarked
package dev.edith.text.search;

import org.jspecify.annotations.NullMarked;
