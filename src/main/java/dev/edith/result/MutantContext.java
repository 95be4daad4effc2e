package dev.edith.result;

/**
 * Where a generated mutant stands in the code, by which survivors are grouped into findings.
 *
 * @param function the qualified name of the function or class around it, or empty
 * @param firstLine with {@code lastLine}, from 1, the code that it puts out of action: a body, a
 *     branch, or else its own statement or condition
 * @param wholeBody whether it leaves nothing of what a named function does
 */
public record MutantContext(
    String operator, String function, int firstLine, int lastLine, boolean wholeBody) {}
