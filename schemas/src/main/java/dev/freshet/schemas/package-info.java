/** The stages' common language: records, their encoding, keys, topic names and limits. */
@NullMarked
package dev.freshet.schemas;

import org.jspecify.annotations.NullMarked;
