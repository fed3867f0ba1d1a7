/** The one path from a file's bytes to a document's text. */
@NullMarked
package dev.freshet.extraction;

import org.jspecify.annotations.NullMarked;
