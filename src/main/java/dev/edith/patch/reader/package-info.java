/** Finds the patch in a text, whatever its format and whatever prose or mail is around it. */
@NullMarked
package dev.edith.patch.reader;

import org.jspecify.annotations.NullMarked;
