/** Proposes the commands that build and test a project, from its build files. */
@NullMarked
package dev.edith.mutate.commands;

import org.jspecify.annotations.NullMarked;
