/** Annotations, job summaries and outputs for GitHub Actions. */
@NullMarked
package dev.edith.report.github;

import org.jspecify.annotations.NullMarked;
