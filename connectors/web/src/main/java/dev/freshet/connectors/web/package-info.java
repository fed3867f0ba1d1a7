/** A crawled web site. */
@NullMarked
package dev.freshet.connectors.web;

import org.jspecify.annotations.NullMarked;
