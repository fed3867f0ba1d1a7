/** Markdown, AsciiDoc and reStructuredText. */
@NullMarked
package dev.freshet.connectors.extract.markup;

import org.jspecify.annotations.NullMarked;
