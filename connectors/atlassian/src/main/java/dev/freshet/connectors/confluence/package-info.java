/** Confluence's pages and blog posts, with their comments, attachments and readers. */
@NullMarked
package dev.freshet.connectors.confluence;

import org.jspecify.annotations.NullMarked;
