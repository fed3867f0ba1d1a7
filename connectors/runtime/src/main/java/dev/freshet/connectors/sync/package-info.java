/** The one runtime under all sources: ownership, ordering, checkpoints, deletions, retries and status. */
@NullMarked
package dev.freshet.connectors.sync;

import org.jspecify.annotations.NullMarked;
