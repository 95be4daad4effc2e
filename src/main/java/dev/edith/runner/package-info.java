/** The ways to run a build and its tests. They report what happened, and decide nothing. */
@NullMarked
package dev.edith.runner;

import org.jspecify.annotations.NullMarked;
