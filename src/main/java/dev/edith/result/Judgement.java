package dev.edith.result;

import java.time.Duration;

/** The part of a {@link Result} that running the commands yields. */
public record Judgement(Status status, String message, String output, Duration duration) {}
