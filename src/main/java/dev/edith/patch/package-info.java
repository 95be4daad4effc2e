/** Detects a patch format and reads its commit metadata. Each format has a subpackage. */
@NullMarked
package dev.edith.patch;

import org.jspecify.annotations.NullMarked;
