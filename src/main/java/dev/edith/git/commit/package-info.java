/** Plans commits and tags, lands them in a transaction that survives a crash, and pushes them. */
@NullMarked
package dev.edith.git.commit;

import org.jspecify.annotations.NullMarked;
