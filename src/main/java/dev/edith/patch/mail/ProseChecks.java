package dev.edith.patch.mail;

import dev.edith.text.Source;
import java.util.function.ObjIntConsumer;

/**
 * How a mail's text is searched for changes in any format. Each takes the line at which to start,
 * and throws if it finds one.
 *
 * @param onlyProse refuses all that looks like a change
 * @param noPatch refuses only a whole patch
 */
public record ProseChecks(ObjIntConsumer<Source> onlyProse, ObjIntConsumer<Source> noPatch) {}
