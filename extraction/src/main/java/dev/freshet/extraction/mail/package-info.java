/** E-mail, with the text of its attachments. */
@NullMarked
package dev.freshet.extraction.mail;

import org.jspecify.annotations.NullMarked;
