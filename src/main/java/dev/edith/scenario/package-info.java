/** Turns scenario text into a list of steps. It reads only includes and patch files. */
@NullMarked
package dev.edith.scenario;

import org.jspecify.annotations.NullMarked;
