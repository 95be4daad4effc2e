/** Tells what has changed in the work tree, in the index, or between commits. */
@NullMarked
package dev.edith.git.status;

import org.jspecify.annotations.NullMarked;
