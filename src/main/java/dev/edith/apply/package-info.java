/** Lands patches in the user's repository: checks, verifies, commits, tags and pushes. */
@NullMarked
package dev.edith.apply;

import org.jspecify.annotations.NullMarked;
