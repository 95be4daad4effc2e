/** Runs tests in a long-lived child process, by docs/runner-protocol.md. */
@NullMarked
package dev.edith.runner.child;

import org.jspecify.annotations.NullMarked;
