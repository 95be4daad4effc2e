/** The command line. Streams and environment are injected, and only {@code main} exits. */
@NullMarked
package dev.edith.cli;

import org.jspecify.annotations.NullMarked;
