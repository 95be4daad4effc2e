package dev.edith.process;

import java.nio.file.Path;

/** What the processes of one working copy share: their run's mark, and the folder that holds it. */
public record Origin(Mark run, Launcher launcher, Path folder, Cancellation cancellation) {}
