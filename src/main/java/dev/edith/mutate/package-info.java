/** Finds mutations in source files, and proposes the commands that build and test them. */
@NullMarked
package dev.edith.mutate;

import org.jspecify.annotations.NullMarked;
