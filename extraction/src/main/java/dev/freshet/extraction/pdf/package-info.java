/** PDF: glyphs on pages, put back into reading order. */
@NullMarked
package dev.freshet.extraction.pdf;

import org.jspecify.annotations.NullMarked;
