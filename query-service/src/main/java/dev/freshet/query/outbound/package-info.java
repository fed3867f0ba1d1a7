/** Calls to Slack and to webhooks. */
@NullMarked
package dev.freshet.query.outbound;

import org.jspecify.annotations.NullMarked;
