/** Rows and columns as people lay them out, and delimited text. */
@NullMarked
package dev.freshet.extraction.table;

import org.jspecify.annotations.NullMarked;
