/** A process's connection to Kafka. */
@NullMarked
package dev.freshet.app.cluster;

import org.jspecify.annotations.NullMarked;
