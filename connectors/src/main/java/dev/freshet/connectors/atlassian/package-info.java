/** What Jira and Confluence share: settings, calls, people, mirrored groups and the course of a scan. */
@NullMarked
package dev.freshet.connectors.atlassian;

import org.jspecify.annotations.NullMarked;
