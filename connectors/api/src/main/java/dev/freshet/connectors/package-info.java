/** What a source implements, and what it is given. */
@NullMarked
package dev.freshet.connectors;

import org.jspecify.annotations.NullMarked;
