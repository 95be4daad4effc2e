/** Opens a repository, and reads its objects and refs. No package outside this one opens one. */
@NullMarked
package dev.edith.git;

import org.jspecify.annotations.NullMarked;
