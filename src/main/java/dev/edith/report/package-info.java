/** What all reports share, and JUnit's XML. Every report is drawn from the result records. */
@NullMarked
package dev.edith.report;

import org.jspecify.annotations.NullMarked;
