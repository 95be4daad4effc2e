/** Writes a Git change as a scenario or a patch. */
@NullMarked
package dev.edith.record;

import org.jspecify.annotations.NullMarked;
