/** Answers in Slack, as the person who asks and for their eyes only. */
@NullMarked
package dev.freshet.query.slack;

import org.jspecify.annotations.NullMarked;
