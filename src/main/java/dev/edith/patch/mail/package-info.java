/** Mails and mboxes, as {@code git format-patch} writes them. */
@NullMarked
package dev.edith.patch.mail;

import org.jspecify.annotations.NullMarked;
