/** Finds the mutations of a source file in its tree-sitter syntax tree. */
@NullMarked
package dev.edith.mutate.syntax;

import org.jspecify.annotations.NullMarked;
