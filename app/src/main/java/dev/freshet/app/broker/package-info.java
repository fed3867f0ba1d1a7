/** A real Kafka broker inside the process, for one machine. */
@NullMarked
package dev.freshet.app.broker;

import org.jspecify.annotations.NullMarked;
