/** The embedded index. */
@NullMarked
package dev.freshet.index.lucene;

import org.jspecify.annotations.NullMarked;
