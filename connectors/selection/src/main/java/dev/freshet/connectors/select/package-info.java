/** Which files of a tree are indexed. */
@NullMarked
package dev.freshet.connectors.select;

import org.jspecify.annotations.NullMarked;
