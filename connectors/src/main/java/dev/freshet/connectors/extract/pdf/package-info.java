/** PDF: glyphs on pages, put back into reading order. */
@NullMarked
package dev.freshet.connectors.extract.pdf;

import org.jspecify.annotations.NullMarked;
