/** Separate processes for parsers that may hang or exhaust memory. */
@NullMarked
package dev.freshet.extraction.worker;

import org.jspecify.annotations.NullMarked;
