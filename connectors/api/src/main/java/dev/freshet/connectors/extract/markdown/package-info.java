/** Writes the Markdown that every format, and every source, is turned into. */
@NullMarked
package dev.freshet.connectors.extract.markdown;

import org.jspecify.annotations.NullMarked;
