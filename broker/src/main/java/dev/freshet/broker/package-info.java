/** A real Kafka broker inside the process, for one machine. */
@NullMarked
package dev.freshet.broker;

import org.jspecify.annotations.NullMarked;
