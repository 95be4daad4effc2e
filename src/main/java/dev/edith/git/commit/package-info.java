/** Plans commits and tags, with their hooks, idents, signatures and messages; and pushes. */
@NullMarked
package dev.edith.git.commit;

import org.jspecify.annotations.NullMarked;
