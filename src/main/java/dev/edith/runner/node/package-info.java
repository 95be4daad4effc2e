/** The warm runners for Vitest, Jest and Mocha. Their probes and children are in JavaScript. */
@NullMarked
package dev.edith.runner.node;

import org.jspecify.annotations.NullMarked;
