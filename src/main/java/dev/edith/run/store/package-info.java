/** Keeps verdicts from one run to the next. */
@NullMarked
package dev.edith.run.store;

import org.jspecify.annotations.NullMarked;
