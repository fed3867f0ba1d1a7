/** The one place where bytes become characters. */
@NullMarked
package dev.freshet.connectors.extract.encoding;

import org.jspecify.annotations.NullMarked;
