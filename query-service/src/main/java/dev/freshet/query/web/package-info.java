/** Requests and error responses, for every route. */
@NullMarked
package dev.freshet.query.web;

import org.jspecify.annotations.NullMarked;
