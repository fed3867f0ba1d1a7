/** How far the stages have come, as any process can see it from Kafka. */
@NullMarked
package dev.freshet.kafka.progress;

import org.jspecify.annotations.NullMarked;
