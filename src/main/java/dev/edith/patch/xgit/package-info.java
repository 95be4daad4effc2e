/** XGit, whose blocks each hold one instruction. */
@NullMarked
package dev.edith.patch.xgit;

import org.jspecify.annotations.NullMarked;
