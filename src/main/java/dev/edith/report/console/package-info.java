/** Standard output and standard error: the report for people, TAP, and progress. */
@NullMarked
package dev.edith.report.console;

import org.jspecify.annotations.NullMarked;
