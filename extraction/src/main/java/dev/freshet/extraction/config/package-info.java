/** JSON, YAML and properties, divided by key. */
@NullMarked
package dev.freshet.extraction.config;

import org.jspecify.annotations.NullMarked;
