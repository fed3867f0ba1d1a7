/** Ways into the documents other than a search. Each reads only through the asker's scope. */
@NullMarked
package dev.freshet.query.browse;

import org.jspecify.annotations.NullMarked;
