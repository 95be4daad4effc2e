/** Finds mutations by tokens, without a parser or types, passing over what is unsure. */
@NullMarked
package dev.edith.mutate.token;

import org.jspecify.annotations.NullMarked;
