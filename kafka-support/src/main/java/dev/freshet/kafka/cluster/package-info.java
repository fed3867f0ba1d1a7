/** The way to Kafka: clients with Freshet's guarantees set, and the topics that they expect. */
@NullMarked
package dev.freshet.kafka.cluster;

import org.jspecify.annotations.NullMarked;
