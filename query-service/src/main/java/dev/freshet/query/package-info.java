/** The query service's settings, and the wiring of its parts. */
@NullMarked
package dev.freshet.query;

import org.jspecify.annotations.NullMarked;
