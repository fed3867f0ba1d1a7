/** The HTTP API. */
@NullMarked
package dev.freshet.query.http;

import org.jspecify.annotations.NullMarked;
