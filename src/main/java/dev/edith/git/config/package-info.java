/** Reads Git's configuration, and finds the folders of a repository. */
@NullMarked
package dev.edith.git.config;

import org.jspecify.annotations.NullMarked;
