/** The ways to run a build and its tests in a working copy. */
@NullMarked
package dev.edith.runner;

import org.jspecify.annotations.NullMarked;
