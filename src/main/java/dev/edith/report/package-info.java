/** One class for each form of output, all fed by the same result records. */
@NullMarked
package dev.edith.report;

import org.jspecify.annotations.NullMarked;
