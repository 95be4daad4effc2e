/** Lines over bytes, searching them, and telling a person what went wrong where. */
@NullMarked
package dev.edith.text;

import org.jspecify.annotations.NullMarked;
