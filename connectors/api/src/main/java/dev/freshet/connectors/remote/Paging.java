package dev.freshet.connectors.remote;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;

/** Follows a listing to the service's own end mark, since a short or empty page proves nothing. */
public final class Paging {
    public interface Page {
        /** Reads the page at a cursor, and gives the next one's. That of the first page, and of the end, is empty. */
        String read(String cursor) throws IOException;
    }

    private Paging() {}

    public static void follow(Page page) throws IOException {
        Set<String> seen = new HashSet<>();
        for (String cursor = page.read(""); !cursor.isEmpty(); cursor = page.read(cursor)) {
            if (!seen.add(cursor)) {
                throw new IOException("A listing leads back to a page that it has already given");
            }
        }
    }
}
