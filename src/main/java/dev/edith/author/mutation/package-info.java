/**
 * Finds small faults to put into source code. It works on tokens, without a parser or types, so an
 * operator passes over whatever it is unsure of.
 */
@NullMarked
package dev.edith.author.mutation;

import org.jspecify.annotations.NullMarked;
