package dev.edith.process;

import java.nio.file.Path;

/**
 * What the processes of one working copy have in common.
 *
 * @param run the mark of the run that they belong to
 * @param folder holds the working copy and its temporary files
 */
public record Origin(Mark run, Launcher launcher, Path folder, Cancellation cancellation) {}
