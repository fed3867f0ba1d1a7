/** Notion's pages, and the rows of its data sources. */
@NullMarked
package dev.freshet.connectors.notion;

import org.jspecify.annotations.NullMarked;
