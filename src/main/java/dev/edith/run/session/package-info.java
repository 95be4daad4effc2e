/** What the parts of a running run share, and where their results go. */
@NullMarked
package dev.edith.run.session;

import org.jspecify.annotations.NullMarked;
