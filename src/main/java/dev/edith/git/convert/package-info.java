/** Converts between work tree and blob: attributes, line endings, filters and encodings. */
@NullMarked
package dev.edith.git.convert;

import org.jspecify.annotations.NullMarked;
