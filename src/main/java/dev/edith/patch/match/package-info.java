/** Finds hunks by their content, exactly or loosely, for all formats that do. */
@NullMarked
package dev.edith.patch.match;

import org.jspecify.annotations.NullMarked;
