/** SEARCH/REPLACE blocks, as aider, Cline and Roo Code ask models to write them. */
@NullMarked
package dev.edith.patch.searchreplace;

import org.jspecify.annotations.NullMarked;
