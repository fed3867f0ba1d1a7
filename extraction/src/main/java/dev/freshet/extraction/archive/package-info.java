/** Zip archives, the XML within them, and EPUB. */
@NullMarked
package dev.freshet.extraction.archive;

import org.jspecify.annotations.NullMarked;
