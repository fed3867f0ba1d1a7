/** What every index derives from chunks and queries, so that all of them find the same. */
@NullMarked
package dev.freshet.index.analysis;

import org.jspecify.annotations.NullMarked;
