/** Splits a document into passages. Knows nothing of Kafka. */
@NullMarked
package dev.freshet.chunker.split;

import org.jspecify.annotations.NullMarked;
