/** Writes the embedded topic into an index. */
@NullMarked
package dev.freshet.index.sink;

import org.jspecify.annotations.NullMarked;
