package dev.edith.run;

import java.time.Duration;

/** The part of a {@link Result} that running the commands yields. */
record Finding(Status status, String message, String output, Duration duration) {}
