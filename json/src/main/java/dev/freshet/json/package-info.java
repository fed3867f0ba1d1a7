/** Reads the JSON that clients send, with complaints that name the field. */
@NullMarked
package dev.freshet.json;

import org.jspecify.annotations.NullMarked;
