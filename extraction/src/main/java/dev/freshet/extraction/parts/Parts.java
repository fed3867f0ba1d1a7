package dev.freshet.extraction.parts;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.schemas.Limits;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads the files within one file, and keeps the names of its parts that have text but are not read. */
public final class Parts {
    public static final String UNREAD = "unread-parts";

    public static final String COMMENTS = "comments";
    public static final String HEADERS = "headers and footers";
    public static final String OBJECTS = "embedded objects";
    public static final String PICTURES = "pictures";

    /** Every chunk repeats its document's metadata. */
    private static final int MAX_NAMED = 20;

    private static final int MAX_NAME_BYTES = 250;

    /** Reads a file of any format. */
    public interface Reader {
        /** Whether a file of this name may be a document, unlike a logo. */
        boolean accepts(String name);

        Content read(String name, byte[] bytes) throws UnreadableException;
    }

    private final Reader reader;
    private final Allowance allowance;
    private final Set<String> unread = new LinkedHashSet<>();

    public Parts(Reader reader, Allowance allowance) {
        this.reader = reader;
        this.allowance = allowance;
    }

    public Allowance allowance() {
        return allowance;
    }

    public boolean accepts(String name) {
        return reader.accepts(name);
    }

    /** What is not read within it is named as this file's. */
    public Content read(String name, byte[] bytes) throws UnreadableException {
        Content content = reader.read(name, bytes);
        content.metadata().getOrDefault(UNREAD, List.of()).forEach(part -> unread(name + ": " + part));
        return content;
    }

    public void unread(String part) {
        unread.add(Limits.cut(Inline.oneLine(part), MAX_NAME_BYTES));
    }

    /** A page number alone is no text. */
    public void unreadIfWorded(String part, String text) {
        if (text.codePoints().anyMatch(Character::isLetter)) {
            unread(part);
        }
    }

    /** The cause for a file that gave no text, if that is because of what was not read. */
    public Optional<UnreadableException> refusal() {
        List<String> kinds = unread.stream()
                .filter(Set.of(COMMENTS, HEADERS, OBJECTS, PICTURES)::contains)
                .toList();
        // The other names are the file's own words, which a cause never quotes.
        return unread.isEmpty()
                ? Optional.empty()
                : Optional.of(UnreadableException.unusable("The file has only parts that are not read"
                        + (kinds.isEmpty() ? "" : ": " + String.join(", ", kinds))));
    }

    public Content report(Content content) {
        List<String> named = new ArrayList<>(unread.stream().limit(MAX_NAMED).toList());
        if (unread.size() > MAX_NAMED) {
            named.add("and " + (unread.size() - MAX_NAMED) + " more");
        }
        return named.isEmpty()
                ? content
                : content.metadata(UNREAD, named).remark("Not read: " + String.join("; ", named));
    }
}
