package dev.edith.run.plan;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * What {@code --mutate} asks of a patch's tests.
 *
 * @param minScore null if they must catch every mutant
 * @param mayExcuse whether the patch may accept survivors, or add comments that leave lines out
 */
public record MutationDemands(@Nullable BigDecimal minScore, boolean mayExcuse, int jobs) {}
