/** Runs scenarios as JUnit 5 tests. {@link dev.edith.junit.Scenarios} is edith's only Java API. */
@NullMarked
package dev.edith.junit;

import org.jspecify.annotations.NullMarked;
