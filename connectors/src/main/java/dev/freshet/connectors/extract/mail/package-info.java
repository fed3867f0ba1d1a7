/** E-mail, with the text of its attachments. */
@NullMarked
package dev.freshet.connectors.extract.mail;

import org.jspecify.annotations.NullMarked;
