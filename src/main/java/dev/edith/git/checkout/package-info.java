/** Lists the files that fill a working copy, and gives it a Git directory of its own. */
@NullMarked
package dev.edith.git.checkout;

import org.jspecify.annotations.NullMarked;
