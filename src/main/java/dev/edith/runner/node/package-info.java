/**
 * The warm runners for Vitest, Jest and Mocha. Their probes and children are JavaScript resources.
 */
@NullMarked
package dev.edith.runner.node;

import org.jspecify.annotations.NullMarked;
