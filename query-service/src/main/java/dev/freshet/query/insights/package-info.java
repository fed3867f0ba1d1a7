/** What people ask, what they think of the answers, and which documents need care. */
@NullMarked
package dev.freshet.query.insights;

import org.jspecify.annotations.NullMarked;
