/** The HTTP client that every source shares. */
@NullMarked
package dev.freshet.connectors.http;

import org.jspecify.annotations.NullMarked;
