/** Keeps readers from an index that may hold deleted or withdrawn text. */
@NullMarked
package dev.freshet.query.gate;

import org.jspecify.annotations.NullMarked;
