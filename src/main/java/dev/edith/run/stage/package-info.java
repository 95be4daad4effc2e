/** Applies the changes of a scenario to a working copy, or to one in memory for a dry run. */
@NullMarked
package dev.edith.run.stage;

import org.jspecify.annotations.NullMarked;
