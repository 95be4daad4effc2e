/** The one form of a mutant, whoever made it. */
@NullMarked
package dev.edith.mutant;

import org.jspecify.annotations.NullMarked;
