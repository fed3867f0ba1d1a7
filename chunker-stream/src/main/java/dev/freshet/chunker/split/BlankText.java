package dev.freshet.chunker.split;

import dev.freshet.schemas.avro.Document;
import java.util.List;

/** What every strategy makes of a document with no text. */
final class BlankText {
    private BlankText() {}

    /** One empty passage if there is a title, since search finds a title only by way of a passage. */
    static List<Passage> passages(Document document) {
        return document.getInfo().getTitle().isBlank() ? List.of() : List.of(new Passage("", List.of(), 0, 0));
    }
}
