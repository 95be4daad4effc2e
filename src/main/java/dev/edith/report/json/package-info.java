/** Writes and reads the JSON formats. */
@NullMarked
package dev.edith.report.json;

import org.jspecify.annotations.NullMarked;
