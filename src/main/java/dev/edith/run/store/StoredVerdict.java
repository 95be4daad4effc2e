package dev.edith.run.store;

import dev.edith.result.Judgement;

/**
 * The last verdict on a mutant.
 *
 * @param inputs a digest of all that decided it
 */
public record StoredVerdict(String inputs, Judgement judgement) {}
