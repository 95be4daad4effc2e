/** Python's regular expressions and replacement templates, translated for Java's engine. */
@NullMarked
package dev.edith.regex;

import org.jspecify.annotations.NullMarked;
