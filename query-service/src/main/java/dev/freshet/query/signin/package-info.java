/** Finds out who is behind a request: by token, by browser session, or through OpenID Connect. */
@NullMarked
package dev.freshet.query.signin;

import org.jspecify.annotations.NullMarked;
