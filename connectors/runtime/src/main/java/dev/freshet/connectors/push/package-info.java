/** Documents that arrive over HTTP. */
@NullMarked
package dev.freshet.connectors.push;

import org.jspecify.annotations.NullMarked;
