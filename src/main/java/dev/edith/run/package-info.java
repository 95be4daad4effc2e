/** Executes scenarios and yields their results as plain records. */
@NullMarked
package dev.edith.run;

import org.jspecify.annotations.NullMarked;
