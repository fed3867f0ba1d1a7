/** Jira's issues, with their comments, attachments and readers. */
@NullMarked
package dev.freshet.connectors.jira;

import org.jspecify.annotations.NullMarked;
