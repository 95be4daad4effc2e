/** Reads a repository: its objects, refs and work tree. No package outside this one opens one. */
@NullMarked
package dev.edith.git;

import org.jspecify.annotations.NullMarked;
