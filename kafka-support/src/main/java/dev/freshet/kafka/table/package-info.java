/** The small topics that every process keeps in memory, in place of a second database. */
@NullMarked
package dev.freshet.kafka.table;

import org.jspecify.annotations.NullMarked;
