package dev.edith.run.store;

import dev.edith.result.Judgement;
import java.util.List;

/**
 * The last verdict on a mutant.
 *
 * @param inputs a digest of everything that could have decided it
 * @param prose the documents that had been read when it was made
 * @param tracedInputs a digest of only what did decide it; empty where that is unknown
 * @param parts the files and functions that went into that
 */
record StoredVerdict(
    String inputs,
    List<String> prose,
    String tracedInputs,
    List<String> parts,
    Judgement judgement) {}
