/** What Jira and Confluence share: settings, calls, people and attachments. */
@NullMarked
package dev.freshet.connectors.atlassian;

import org.jspecify.annotations.NullMarked;
