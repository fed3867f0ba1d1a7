/** Source code, divided by symbol. */
@NullMarked
package dev.freshet.connectors.extract.code;

import org.jspecify.annotations.NullMarked;
