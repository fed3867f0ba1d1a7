/** Writes, follows and collects the access lists that chunks name by id. */
@NullMarked
package dev.freshet.kafka.access;

import org.jspecify.annotations.NullMarked;
