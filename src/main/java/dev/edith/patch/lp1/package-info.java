/** LP1, the line patch with dot-terminated blocks. */
@NullMarked
package dev.edith.patch.lp1;

import org.jspecify.annotations.NullMarked;
