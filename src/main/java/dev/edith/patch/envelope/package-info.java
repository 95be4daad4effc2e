/** The {@code *** Begin Patch} envelope that coding agents write. */
@NullMarked
package dev.edith.patch.envelope;

import org.jspecify.annotations.NullMarked;
