/** Lands the patches that passed their trial, under {@code --commit}. */
@NullMarked
package dev.edith.run.commit;

import org.jspecify.annotations.NullMarked;
