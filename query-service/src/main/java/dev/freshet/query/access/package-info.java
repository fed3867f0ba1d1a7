/** Who is asking, and what they may read. */
@NullMarked
package dev.freshet.query.access;

import org.jspecify.annotations.NullMarked;
