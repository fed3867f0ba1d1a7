/** Markdown, AsciiDoc and reStructuredText. */
@NullMarked
package dev.freshet.extraction.markup;

import org.jspecify.annotations.NullMarked;
