/** What the chunker and the embedder share: an exactly-once topology of one processor, and its life in a process. */
@NullMarked
package dev.freshet.kafka.stream;

import org.jspecify.annotations.NullMarked;
