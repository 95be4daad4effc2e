/** The HTML page, with the data for its viewer of mutants. */
@NullMarked
package dev.edith.report.html;

import org.jspecify.annotations.NullMarked;
