/** What a patch's tests must show: {@code --prove}, {@code --mutate} and {@code --kills}. */
@NullMarked
package dev.edith.run.proof;

import org.jspecify.annotations.NullMarked;
