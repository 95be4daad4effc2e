/** Unified diffs, with the extensions of Git. */
@NullMarked
package dev.edith.patch.unified;

import org.jspecify.annotations.NullMarked;
