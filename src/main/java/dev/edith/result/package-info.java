/** What a run found, as the plain records that all reports read. */
@NullMarked
package dev.edith.result;

import org.jspecify.annotations.NullMarked;
