/** Writes to the user's repository whole or not at all: journal, locks and recovery. */
@NullMarked
package dev.edith.git.transaction;

import org.jspecify.annotations.NullMarked;
