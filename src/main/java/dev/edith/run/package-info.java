/** Schedules scenarios, and interprets their steps. */
@NullMarked
package dev.edith.run;

import org.jspecify.annotations.NullMarked;
