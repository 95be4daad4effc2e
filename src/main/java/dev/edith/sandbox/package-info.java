/** Keeps code that the user did not write from changing the user's files. */
@NullMarked
package dev.edith.sandbox;

import org.jspecify.annotations.NullMarked;
