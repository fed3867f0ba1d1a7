/** Separate processes for parsers that may hang or exhaust memory. */
@NullMarked
package dev.freshet.connectors.extract.worker;

import org.jspecify.annotations.NullMarked;
