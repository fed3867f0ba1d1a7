/** The indexes that this process can read, and whether they are current enough to be read. */
@NullMarked
package dev.freshet.query.runtime;

import org.jspecify.annotations.NullMarked;
