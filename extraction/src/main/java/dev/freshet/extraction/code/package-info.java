/** Source code, divided by symbol. */
@NullMarked
package dev.freshet.extraction.code;

import org.jspecify.annotations.NullMarked;
