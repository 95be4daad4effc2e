/** Runs shell commands under control: time limits, output and killing. */
@NullMarked
package dev.edith.process;

import org.jspecify.annotations.NullMarked;
