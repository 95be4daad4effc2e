/** Asks build tools for the modules of a project, and proposes the commands for each. */
@NullMarked
package dev.edith.mutate.commands;

import org.jspecify.annotations.NullMarked;
