/** Schedules scenarios, interprets their steps, and lands the patches that passed their trial. */
@NullMarked
package dev.edith.run;

import org.jspecify.annotations.NullMarked;
