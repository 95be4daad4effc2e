/** The scratch working copy: filling it, writing drafts to it, reverting, and cloning it. */
@NullMarked
package dev.edith.workspace;

import org.jspecify.annotations.NullMarked;
