/** The edit section: its parser, its instructions, and a writer that describes a change in it. */
@NullMarked
package dev.edith.edit;

import org.jspecify.annotations.NullMarked;
