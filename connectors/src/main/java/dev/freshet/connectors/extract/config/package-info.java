/** JSON, YAML and properties, divided by key. */
@NullMarked
package dev.freshet.connectors.extract.config;

import org.jspecify.annotations.NullMarked;
