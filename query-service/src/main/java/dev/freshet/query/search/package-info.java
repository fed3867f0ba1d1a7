/** Finds the passages that answer a query. */
@NullMarked
package dev.freshet.query.search;

import org.jspecify.annotations.NullMarked;
