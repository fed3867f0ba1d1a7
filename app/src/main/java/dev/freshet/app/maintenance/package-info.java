/** Rebuilding an index by replay, and checking one against the topics. */
@NullMarked
package dev.freshet.app.maintenance;

import org.jspecify.annotations.NullMarked;
